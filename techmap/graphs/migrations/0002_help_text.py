from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("graphs", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="graphdraft",
            name="built",
            field=models.JSONField(help_text="See techmap.composer.graphs.", null=True),
        ),
    ]
