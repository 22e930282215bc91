import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("jobs", "0001_initial"),
        ("stations", "0002_change_code"),
    ]

    operations = [
        migrations.AddField(
            model_name="pulse",
            name="started_at",
            field=models.DateTimeField(help_text="Of the last turn, for a task that takes turns.", null=True),
        ),
        migrations.CreateModel(
            name="Claim",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("work", models.CharField(help_text="The name of a backlog.", max_length=20)),
                ("holder", models.UUIDField(null=True)),
                (
                    "free_at",
                    models.DateTimeField(
                        help_text="When the holder's lease lapses; with none, when to try again."
                    ),
                ),
                ("failures", models.PositiveIntegerField(default=0, help_text="In a row.")),
                ("failed_at", models.DateTimeField(null=True)),
                (
                    "error",
                    models.TextField(blank=True, help_text="The station is set aside while it has one."),
                ),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="stations.station"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("work", "station"), name="one_claim_per_station")
                ],
            },
        ),
    ]
