from django.apps.registry import Apps
from django.db import migrations, models

#: The norms of release 0.1.0, which every site so far started from.
DEFAULTS = {
    "route_electric_min": "0.15",
    "route_microprocessor_min": "0.1",
    "route_manual_min": "3",
    "control_auto_min": "0.1",
    "control_semi_min": "0.3",
    "link_auto_min": "0.1",
    "link_semi_min": "0.3",
    "signal_min": "0.05",
    "perception_min": "0.05",
    "headway_perception_min": "0.1",
    "moving_off_min": "0.2",
    "start_min": "2",
    "stop_min": "1",
    "window_single_min": "60",
    "window_double_min": "120",
    "reliability_single": "0.94",
    "reliability_double": "0.96",
    "packet_share": "0.5",
    "fill_single": "0.85",
    "fill_double": "0.91",
    "removal_passenger": "1.3",
    "removal_regional": "1.2",
    "removal_express": "1.2",
    "removal_pickup": "1.8",
    "unevenness": "1.1",
    "allowance_m": "10",
    "snow_depth_m": "0.2",
    "snow_compaction": "0.45",
    "snow_fill": "0.85",
}


def remember_defaults(apps: Apps, schema_editor: object) -> None:
    for key, value in DEFAULTS.items():
        apps.get_model("maps", "Norm").objects.filter(key=key).update(known_default=value)


class Migration(migrations.Migration):
    dependencies = [
        ("maps", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="norm",
            name="known_default",
            field=models.DecimalField(
                decimal_places=3,
                help_text="The release's value that was last taken or declined.",
                max_digits=10,
                null=True,
            ),
        ),
        migrations.AddField(
            model_name="outlineversion",
            name="is_from_release",
            field=models.BooleanField(default=False, help_text="`migrate` published it, not the service."),
        ),
        migrations.AddField(
            model_name="submission",
            name="program",
            field=models.CharField(
                blank=True, help_text="The release that took the snapshot.", max_length=32
            ),
        ),
        migrations.AlterField(
            model_name="linegraph",
            name="content",
            field=models.JSONField(help_text="See techmap.composer.graphs."),
        ),
        migrations.RunPython(remember_defaults, migrations.RunPython.noop),
    ]
