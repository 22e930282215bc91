"""The norms that are whole tables with one source: the half-trips, and the times in the standard charts."""

from collections.abc import Iterator
from itertools import pairwise

from django.core.exceptions import ValidationError

from stations.errors import CellError, Refused
from stations.schema.columns import decimal, whole
from stations.schema.table import Row, numbered
from stations.tables.base import Table
from stations.tables.cells import parse_cell, plain_cell
from stations.text import fold
from techmap.calc.half_trips import BANDS
from techmap.composer.norms import NORM_SETS, TEXTBOOK, NormSet
from techmap.composer.outline.structure import Outline
from techmap.maps.models import NormTable
from techmap.maps.norms import SOURCE

MAX_BANDS = 100


def _rising(rows: list[Row]) -> Iterator[CellError]:
    if not 1 <= len(rows) <= MAX_BANDS:
        raise Refused(f"В таблице полурейсов должно быть от 1 до {MAX_BANDS} строк.")
    for index, (above, row) in enumerate(pairwise(rows), 1):
        if row["up_to_m"] <= above["up_to_m"]:
            message = f"Длина должна быть больше, чем в строке выше ({above['up_to_m']} м)."
            yield CellError(index, "up_to_m", message)
            continue
        for name in ("a_min", "b_min"):
            if row[name] < above[name]:
                least = HALF_TRIPS.column(name).with_unit(above[name])
                yield CellError(index, name, f"Время не может убывать с длиной: в строке выше {least}.")


HALF_TRIPS = Table(
    "half-trip-norms",
    NORM_SETS["half-trips"],
    None,
    (
        whole("up_to_m", "Длина полурейса до", "м", 1, 100_000, required=True, hint="Включительно"),
        decimal("a_min", "Время на полурейс a", "мин", "0.01", "600", required=True),
        decimal("b_min", "Время на вагон b", "мин", "0", "10", required=True),
    ),
    hint="Полурейс с m вагонами длится a + b · m. Берется первая строка, в которую укладывается его длина.",
    of_row="для полурейсов до {} м",
    checks=(_rising,),
)


def stored(key: str) -> NormSet:
    found = NormTable.objects.filter(key=key).first()
    return NormSet(found.source, found.rows) if found else NormSet()


def store(key: str, table: NormSet) -> None:
    """The textbook's is kept as no record, so that it follows the release."""
    if table.source == TEXTBOOK:
        NormTable.objects.filter(key=key).delete()
    else:
        NormTable.objects.update_or_create(key=key, defaults={"source": table.source, "rows": table.rows})


def bands(table: NormSet) -> list[Row]:
    """The half-trip table in force, without ids."""
    return table.rows or [
        {"up_to_m": limit, "a_min": _plain(float(a)), "b_min": _plain(float(b))} for limit, a, b in BANDS
    ]


def _plain(number: float) -> float:
    return int(number) if number.is_integer() else number


def half_trip_rows() -> list[Row]:
    return numbered(bands(stored("half-trips")))


def is_textbook(table: NormSet) -> bool:
    """Whether its values are the textbook's, whatever source it names."""
    return bands(table) == bands(NormSet())


def chart_times(outline: Outline) -> list[Row]:
    """The operations of the standard charts whose minutes are typed, not taken from a norm or a result."""
    return [
        {"chart": chart.title, "operation": row["name"], "minutes": row["minutes"]}
        for chart in outline.charts.values()
        for row in chart.operations
        if not row["source"]
    ]


def cleaned_source(typed: str) -> str:
    """The name of a document, as maps will print it."""
    try:
        source = plain_cell(parse_cell(SOURCE, typed))
    except ValidationError as error:
        raise Refused(f"Источник норм. {error.messages[0]}") from None
    if fold(TEXTBOOK) in fold(source) or not fold(source):
        raise Refused("Укажите источник норм: название, дату и номер документа или акта хронометража.")
    return source
