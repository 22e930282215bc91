import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("search", "0001_initial"),
        ("stations", "0002_change_code"),
    ]

    operations = [
        migrations.AlterField(
            model_name="indexed",
            name="standard",
            field=models.CharField(
                blank=True, help_text="A draft's outline, norms and release.", max_length=32
            ),
        ),
        migrations.CreateModel(
            name="IndexMark",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "is_urgent",
                    models.BooleanField(default=False, help_text="Made by an edit, not by a change to many."),
                ),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="stations.station"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
