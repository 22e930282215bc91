"""The columns of the tables that a draft keeps beside its text: norms, adopted values and charts."""

from dataclasses import replace
from decimal import Decimal

from stations.schema.columns import Column, choice, decimal, text, title
from techmap.composer.norms import NORMS

NORM = choice("key", "Норма", {key: norm.heading for key, norm in NORMS.items()}, required=True)
VALUE = decimal("value", "Значение", "", "0", "100000", required=True)
REASON = text("reason", "Обоснование", 500, required=True, hint="Печатается в карте")

OVERRIDES = (NORM, VALUE, REASON)
# What a result or a source may be depends on the station, so those two become choices only in its editor.
ADOPTED = (
    title("key", "Результат"),
    replace(VALUE, label="Принятое значение", unit="мин", most=Decimal(1440)),
    REASON,
)
OPERATIONS = (
    title("code", "Код", 10),
    title("name", "Операция", 300),
    decimal("minutes", "Время", "мин", "0", "1440"),
    text("source", "Или из расчета"),
    title("performer", "Исполнитель", hint="Роль или должность"),
    text("after", "После операций", 40, hint="Коды через запятую"),
    Column("before_arrival", "Заранее", "flag", hint="До прибытия поезда или подачи вагонов"),
    text("when", "Условие", 300, hint="Если операция нужна не везде: например, жезловая_система"),
)
