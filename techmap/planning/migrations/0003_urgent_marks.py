from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("planning", "0002_reprint"),
    ]

    operations = [
        migrations.AddField(
            model_name="mark",
            name="is_urgent",
            field=models.BooleanField(default=False, help_text="Made by an edit, not by a change to many."),
        ),
        migrations.AddField(
            model_name="sweep",
            name="last_mark",
            field=models.BigIntegerField(
                default=0, help_text="It is over when no mark up to this id is left."
            ),
        ),
        migrations.AlterField(
            model_name="sweep",
            name="finished_at",
            field=models.DateTimeField(null=True),
        ),
    ]
