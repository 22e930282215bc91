from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("forecasts", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="forecast",
            name="built",
            field=models.JSONField(help_text="See techmap.forecasts.serialization.", null=True),
        ),
    ]
