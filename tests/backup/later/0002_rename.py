"""A later release changes the data, then the columns."""

from django.db import migrations, models
from django.db.models.functions import Upper


def shout(apps, editor):
    apps.get_model("backup", "Sample").objects.update(title=Upper("title"))


class Migration(migrations.Migration):
    dependencies = [("backup", "0001_initial")]
    operations = [
        migrations.RunPython(shout, migrations.RunPython.noop),
        migrations.RenameField("Sample", "title", "name"),
        migrations.AddField("Sample", "is_new", models.BooleanField(default=True)),
    ]
