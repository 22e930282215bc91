"""What a change of lines' stops does to the forecasts that dispatchers still work with."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta
from typing import Any

from django.db.models import Q, QuerySet
from django.dispatch import receiver
from django.utils import timezone

from stations.consequences import Consequence
from stations.models import Line, LineStop
from stations.schema.table import Row
from stations.signals import stops_changing
from techmap.forecasts.models import Forecast
from techmap.forecasts.tables import LINE_TABLES, Inputs, declare
from techmap.graphs.consequences import stranded_rows
from techmap.graphs.line_facts import Survey
from techmap.maps.models import LineGraph


@receiver(stops_changing)
def watch_forecasts(stations: Sequence[int], **kwargs: Any) -> Callable[[], Iterator[Consequence]]:
    lines = Line.objects.filter(pk__in=LineStop.objects.filter(station__in=stations).values("line"))
    in_use = lines.filter(Q(pk__in=_current().values("line")) | Q(forecast_tables__isnull=False))
    before = [Survey(line) for line in in_use]

    def consequences() -> Iterator[Consequence]:
        for was in before:
            yield from _forecasts(was, Survey(was.line))

    return consequences


def _current() -> QuerySet[Forecast]:
    """Yesterday's too, since a forecast may run past midnight."""
    return Forecast.objects.filter(date__gte=timezone.localdate() - timedelta(days=1)).defer("built")


def _forecasts(was: Survey, now: Survey) -> Iterator[Consequence]:
    line = was.line
    current = list(_current().filter(line=line))
    if was.mark != now.mark and (count := sum(each.built_at is not None for each in current)):
        text = f"Уже построенные прогнозы участка {line} ({count}) не учитывают этого изменения."
        yield Consequence("forecast.outdated", text)
    if list(was.names) == list(now.names):
        return
    published = LineGraph.objects.filter(line=line).first()
    if published and published.stored.stations != tuple(now.names):
        text = f"Диспетчер не может строить прогнозы участка {line}, пока не опубликован новый график."
        yield Consequence("forecast.blocked", text, serious=published.stored.stations == tuple(was.names))
    shared, rows = Inputs(line), defaultdict[str, list[Row]](list)
    for key in LINE_TABLES:
        rows[key] += shared.rows(key)
    for inputs in (Inputs(line, forecast) for forecast in current):
        for key in (key for key in inputs.tables if key not in LINE_TABLES):
            rows[key] += inputs.rows(key)
    if stranded := stranded_rows(rows, declare(was.names), declare(now.names)):
        yield Consequence("forecast.rows", f"В таблицах прогнозов участка {line} {stranded}.", serious=True)
