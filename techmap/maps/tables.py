"""The table of results that a station takes larger than calculated."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from stations.errors import CellError
from stations.schema.columns import Column
from stations.schema.table import Row
from stations.tables.base import Table
from techmap.calc import format_number
from techmap.composer.calculations import Results
from techmap.composer.snapshot import Known, exact
from techmap.maps.norms import REASON, VALUE


def adoption_table(results: Results) -> Table:
    adoptable = results.adoptable()
    stored = {row["key"]: row for row in results.snapshot.data["adopted"]}
    # A result that the map no longer has stays in the list, so that its row can be seen and deleted.
    choices = {key: f"больше не рассчитывается ({key})" for key in stored}
    choices |= {key: worked.title for key, worked in adoptable.items()}

    def larger(rows: list[Row]) -> Iterator[CellError]:
        for index, row in enumerate(rows):
            worked = adoptable.get(row["key"])
            if worked is None or row["value"] == stored.get(row["key"], {}).get("value"):
                continue
            if isinstance(result := worked.result(), Known) and exact(row["value"]) <= result.value:
                message = (
                    f"Принять можно только значение больше расчетного: {format_number(result.value)} мин."
                )
                yield CellError(index, "value", message)

    columns = (
        Column("key", "Результат", "choice", required=True, choices=choices),
        replace(VALUE, label="Принятое значение", unit="мин", most=Decimal(1440)),
        REASON,
    )
    hint = "Интервал или время полурейса можно принять больше расчетного. Оно и идет в дальнейшие расчеты."
    return Table("adopted", "Принятые значения", columns, hint, unique=True, checks=(larger,))
