from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("stations", "0002_change_code")]

    operations = [
        migrations.AddField(
            model_name="blocksection",
            name="is_set_aside",
            field=models.BooleanField(
                default=False,
                editable=False,
                help_text="Its line left it. Its facts are kept, but maps and graphs do not read them.",
            ),
        ),
    ]
