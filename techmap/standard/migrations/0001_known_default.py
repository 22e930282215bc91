from django.apps.registry import Apps
from django.db import migrations, models

#: The digest of release 0.1.0's default outline.
DEFAULT = "08dc6f0f60bee85f0fcf3c1175a2916d"


def remember_default(apps: Apps, schema_editor: object) -> None:
    """Version 1 serves unless a program has replaced it; then the default is found by its digest."""
    found = apps.get_model("maps", "OutlineVersion").objects.filter(digest=DEFAULT, number__gte=1).first()
    if found and found.number != 1:
        apps.get_model("standard", "KnownDefault").objects.create(pk=1, content=found.content)


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("maps", "0002_release_defaults"),
    ]

    operations = [
        migrations.CreateModel(
            name="KnownDefault",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("content", models.JSONField()),
            ],
        ),
        migrations.RunPython(remember_default, migrations.RunPython.noop),
    ]
