"""A made-up forecast for the demo's single-track line, entered as its dispatcher would."""

from datetime import time

from django.utils import timezone

from stations.access import Actor
from stations.models import Line
from techmap.forecasts import actions
from techmap.forecasts.tables import Inputs
from techmap.site.demo import profiles


def load_forecast(actor: Actor) -> None:
    source = profiles.read("forecast")
    line = Line.objects.get(code=source["line"])
    today, start = timezone.localdate(), time(source["hour"])
    forecast = actions.create(actor, line, date=today, start=start, scheme=source["scheme"])
    sections = Inputs(line).table("run-times").column("section").choices
    run_times = [
        {"section": section, "series": series, "mass_t": mass_t, "odd_min": minutes, "even_min": minutes}
        for series, masses in source["run-times"].items()
        for mass_t, times in masses.items()
        for section, minutes in zip(sections, times, strict=True)
    ]
    for key, rows in (source["tables"] | {"run-times": run_times}).items():
        actions.save_table(actor, forecast, key, rows)
    actions.build(actor, forecast)
