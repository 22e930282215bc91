"""Every change to a forecast. Its dispatchers and the traffic service make them, and each is logged."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.utils import timezone

from stations.access import Actor, Right
from stations.errors import Conflict, Forbidden, NotFound, Refused, Stale
from stations.models import Line
from stations.schema.table import Row
from techmap.forecasts.models import Correction, CorrectionQuerySet, Forecast
from techmap.forecasts.request_builder import file_of
from techmap.forecasts.serialization import FORECAST, StoredForecast, pack
from techmap.forecasts.tables import Inputs
from techmap.graphs.table_store import lock_line
from techmap.timetable import corrections, forecasting
from techmap.timetable.forecasting.reading import MAX_CORRECTIONS
from techmap.timetable.reading import TimetableError

__all__ = [
    "SETTINGS",
    "Impossible",
    "build",
    "change",
    "check_revision",
    "correct",
    "create",
    "current",
    "find",
    "find_line",
    "lock",
    "save_table",
    "undo",
]

SETTINGS = ("date", "start", "period_min", "scheme")


class Impossible(Refused):
    """A correction that cannot be made. ``field`` is the path of the key at fault."""

    def __init__(self, error: TimetableError) -> None:
        super().__init__(f"Корректировка не выполнена: {error.message}.")
        self.field = error.path

    def details(self) -> dict[str, Any]:
        return {"errors": [{"field": f"correction.{self.field}".rstrip("."), "message": str(self)}]}


def _require(actor: Actor, line: Line) -> None:
    if not actor.lines(Right.DISPATCH).filter(pk=line.pk).exists():
        raise Forbidden(f"У вас нет права {Right.DISPATCH.value} участка {line}.")


def find_line(actor: Actor, pk: int) -> Line:
    actor.require(Right.DISPATCH)
    if (line := Line.objects.filter(pk=pk).first()) is None:
        raise NotFound("В реестре нет такого участка.")
    _require(actor, line)
    return line


def find(actor: Actor, pk: int) -> Forecast:
    actor.require(Right.DISPATCH)
    if (forecast := Forecast.objects.select_related("line").filter(pk=pk).first()) is None:
        raise NotFound("Такого прогноза нет.")
    _require(actor, forecast.line)
    return forecast


def lock(line: Line, forecast: Forecast | None = None) -> None:
    """Inside a transaction, wait until no one else is changing this line, and reread the forecast."""
    lock_line(line)
    if forecast:
        forecast.refresh_from_db()


def check_revision(forecast: Forecast, revision: int | None) -> None:
    if revision not in (None, forecast.revision):
        raise Stale(
            "Пока вы работали, прогноз изменил кто-то другой. Проверьте график и повторите действие.",
            {"revision": forecast.revision},
        )


def current(forecast: Forecast) -> forecasting.Forecast:
    return _built(forecast).as_corrected()


@transaction.atomic
def create(actor: Actor, line: Line, **settings: Any) -> Forecast:
    """``settings`` are those of ``SETTINGS``, checked by a form or a serializer."""
    _require(actor, line)
    forecast = Forecast.objects.create(line=line, **settings)
    actor.log(None, f"{forecast} создан", code="forecast.created")
    return forecast


@transaction.atomic
def change(actor: Actor, forecast: Forecast, **settings: Any) -> None:
    """What was built stays until the next build."""
    _begin(actor, forecast)
    before = _settings(forecast)
    for name, value in settings.items():
        setattr(forecast, name, value)
    if (after := _settings(forecast)) != before:
        forecast.save(update_fields=SETTINGS)
        actor.log(
            None, f"Прогноз участка {forecast.line}: параметры", before, after, code="forecast.settings"
        )


@transaction.atomic
def save_table(
    actor: Actor, owner: Forecast | Line, key: str, rows: Sequence[Row], version: str | None = None
) -> list[Row]:
    """A table that the line's forecasts share may be saved through the line or through any of them."""
    line, forecast = (owner, None) if isinstance(owner, Line) else (owner.line, owner)
    _require(actor, line)
    lock(line, forecast)
    return Inputs(line, forecast).save(actor, key, rows, version, code="forecast.table")


def build(actor: Actor, forecast: Forecast, revision: int | None = None) -> None:
    """The search runs outside any transaction. Earlier corrections stay in the archive, out of force."""
    _require(actor, forecast.line)
    forecast.refresh_from_db()
    check_revision(forecast, revision)
    seen, file = forecast.revision, file_of(forecast)
    made = forecasting.make(forecasting.read(file))
    with transaction.atomic():
        _begin(actor, forecast, seen)
        _end(actor, forecast.corrections.in_force(), Correction.State.REBUILT)
        forecast.built_at = timezone.now()
        _store(forecast, pack(file, made))
        actor.log(None, f"{forecast} построен", code="forecast.built")


@transaction.atomic
def correct(actor: Actor, forecast: Forecast, data: object, revision: int | None = None) -> Correction:
    """``data`` is a correction as ``techmap.timetable.corrections`` reads it."""
    _begin(actor, forecast, revision)
    stored = _built(forecast)
    before = stored.as_corrected()
    if forecast.corrections.in_force().count() >= MAX_CORRECTIONS:
        raise Refused(f"Действует уже {MAX_CORRECTIONS} корректировок. Постройте прогноз заново.")
    try:
        after, text = corrections.apply(before, data), corrections.describe(before, data)
    except TimetableError as error:
        raise Impossible(error) from None
    _store(forecast, stored.corrected_to(after))
    actor.log(None, f"{forecast}: корректировка", after=text, code="forecast.corrected")
    return forecast.corrections.create(data=data, text=text, user_id=actor.user_id)


@transaction.atomic
def undo(actor: Actor, forecast: Forecast, revision: int | None = None, *, everything: bool = False) -> None:
    """Take back the last correction in force, or all of them."""
    _begin(actor, forecast, revision)
    if not (made := list(forecast.corrections.in_force())):
        raise Conflict("Действующих корректировок нет: прогноз совпадает с исходным.")
    kept, undone = ([], made) if everything else (made[:-1], made[-1:])
    stored = _built(forecast)
    after = corrections.replay(stored.as_built(), [each.data for each in kept])
    _store(forecast, stored.corrected_to(after))
    _end(actor, forecast.corrections.in_force().filter(pk__gte=undone[0].pk), Correction.State.UNDONE)
    actor.log(
        None, f"{forecast}: отмена корректировок", before="; ".join(map(str, undone)), code="forecast.undone"
    )


def _begin(actor: Actor, forecast: Forecast, revision: int | None = None) -> None:
    _require(actor, forecast.line)
    lock(forecast.line, forecast)
    check_revision(forecast, revision)


def _built(forecast: Forecast) -> StoredForecast:
    if (stored := forecast.stored) is None:
        raise Conflict("Прогноз еще не построен.")
    return stored


def _store(forecast: Forecast, built: StoredForecast) -> None:
    forecast.built, forecast.revision = FORECAST.dump(built), forecast.revision + 1
    forecast.save()


def _end(actor: Actor, ended: CorrectionQuerySet, state: Correction.State) -> None:
    ended.update(state=state, ended_by=actor.user_id, ended_at=timezone.now())


def _settings(forecast: Forecast) -> str:
    return f"{forecast.period}, {forecast.get_scheme_display()}"
