import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("maps", "0002_release_defaults"),
        ("planning", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Reprint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("program", models.CharField(help_text="The release that worked it out.", max_length=32)),
                (
                    "standard",
                    models.CharField(
                        help_text="The outline and norms that it was worked out for.", max_length=32
                    ),
                ),
                (
                    "text",
                    models.TextField(
                        blank=True, help_text="Why it prints differently; empty if it does not."
                    ),
                ),
                ("sections", models.JSONField(default=list)),
                (
                    "edition",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="reprint", to="maps.edition"
                    ),
                ),
            ],
        ),
    ]
