"""A model that the backup has never heard of, with every awkward kind of value, and a seeded row."""

from django.db import migrations, models


def seed(apps, editor):
    apps.get_model("backup", "Sample").objects.create(title="seeded")


class Migration(migrations.Migration):
    dependencies = [("stations", "0001_initial")]
    operations = [
        migrations.CreateModel(
            "Sample",
            [
                ("id", models.BigAutoField(primary_key=True)),
                ("title", models.CharField(max_length=40)),
                ("touched", models.DateTimeField(auto_now=True)),
                ("clock", models.TimeField(null=True)),
                ("span", models.DurationField(null=True)),
                ("amount", models.DecimalField(max_digits=15, decimal_places=6, null=True)),
                ("ratio", models.FloatField(null=True)),
                ("token", models.UUIDField(null=True)),
                ("blob", models.BinaryField(null=True)),
                ("content", models.JSONField(null=True)),
                ("divisions", models.ManyToManyField("stations.Division", related_name="+")),
            ],
        ),
        migrations.RunPython(seed, migrations.RunPython.noop),
    ]
