"""The norms that calculations draw on. The defaults are textbook values, and are printed as such."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from stations.errors import CellError
from stations.schema.columns import Column
from stations.schema.table import Row
from stations.tables.base import Table
from techmap.maps.models import Norm

TEXTBOOK = "учебное значение"


@dataclass(frozen=True)
class Definition:
    label: str
    unit: str
    default: str
    least: str = "0"
    most: str = "600"

    @property
    def heading(self) -> str:
        return f"{self.label}, {self.unit}" if self.unit else self.label


def _minutes(label: str, default: str) -> Definition:
    return Definition(label, "мин", default)


def _share(label: str, default: str, least: str = "0.1") -> Definition:
    return Definition(label, "", default, least, "1")


def _factor(label: str, default: str) -> Definition:
    return Definition(label, "", default, "1", "10")


NORMS = {
    "route_electric_min": _minutes("Приготовление маршрута при электрической централизации", "0.15"),
    "route_microprocessor_min": _minutes("Приготовление маршрута при микропроцессорной централизации", "0.1"),
    "route_manual_min": _minutes("Приготовление маршрута при ручных стрелках", "3"),
    "control_auto_min": _minutes("Контроль прибытия или проследования при автоблокировке", "0.1"),
    "control_semi_min": _minutes("Контроль прибытия или проследования при полуавтоблокировке", "0.3"),
    "link_auto_min": _minutes("Связь между станциями при автоблокировке", "0.1"),
    "link_semi_min": _minutes("Связь между станциями при полуавтоблокировке", "0.3"),
    "signal_min": _minutes("Открытие светофора", "0.05"),
    "perception_min": _minutes("Восприятие сигнала машинистом", "0.05"),
    "headway_perception_min": _minutes("Восприятие сигнала при разграничении двумя блок-участками", "0.1"),
    "moving_off_min": _minutes("Приведение поезда в движение", "0.2"),
    "start_min": _minutes("Разгон грузового поезда", "2"),
    "stop_min": _minutes("Замедление грузового поезда", "1"),
    "window_single_min": _minutes("Технологическое «окно» на однопутном перегоне", "60"),
    "window_double_min": _minutes("Технологическое «окно» на двухпутном перегоне", "120"),
    "reliability_single": _share("Коэффициент надежности на однопутном перегоне", "0.94"),
    "reliability_double": _share("Коэффициент надежности на двухпутном перегоне", "0.96"),
    "packet_share": _share("Коэффициент пакетности при автоблокировке", "0.5", least="0"),
    "fill_single": _share("Допустимое заполнение однопутного перегона", "0.85"),
    "fill_double": _share("Допустимое заполнение двухпутного перегона", "0.91"),
    "removal_passenger": _factor("Коэффициент съема пассажирским поездом", "1.3"),
    "removal_regional": _factor("Коэффициент съема поездом региональных или городских линий", "1.2"),
    "removal_express": _factor("Коэффициент съема ускоренным грузовым поездом", "1.2"),
    "removal_pickup": _factor("Коэффициент съема сборным поездом", "1.8"),
    "unevenness": _factor("Коэффициент неравномерности перевозок", "1.1"),
    "allowance_m": Definition("Допуск на неточность установки поезда", "м", "10", "0", "100"),
    "snow_depth_m": Definition("Расчетная толщина снежного покрова", "м", "0.2", "0.01", "3"),
    "snow_compaction": _share("Коэффициент уплотнения снега", "0.45"),
    "snow_fill": _share("Коэффициент заполнения снегоуборочной машины", "0.85"),
}

_KEY = Column("key", "Норма", "choice", required=True, choices={k: norm.heading for k, norm in NORMS.items()})
VALUE = Column("value", "Значение", "decimal", required=True, least=Decimal(0), most=Decimal(100000))
REASON = Column("reason", "Обоснование", required=True, hint="Печатается в карте", max_length=500)


def _within_bounds(rows: list[Row]) -> Iterator[CellError]:
    for index, row in enumerate(rows):
        norm = NORMS[row["key"]]
        if not Decimal(norm.least) <= Decimal(str(row["value"])) <= Decimal(norm.most):
            yield CellError(
                index, "value", f"Допустимо от {VALUE.show(norm.least)} до {VALUE.show(norm.most)}."
            )


def _source_named(rows: list[Row]) -> Iterator[CellError]:
    """Or every map would print the railway's own figure as a textbook one."""
    for index, row in enumerate(rows):
        if row["source"] == TEXTBOOK and Decimal(str(row["value"])) != Decimal(NORMS[row["key"]].default):
            yield CellError(index, "source", "Значение отличается от учебного: укажите, откуда оно взято.")


class RailwayNorms(Table):
    def records(self, owner: None) -> list[Norm]:
        stored = {norm.key: norm for norm in Norm.objects.all()}
        return [stored[key] for key in NORMS]


RAILWAY_NORMS = RailwayNorms(
    "norms",
    "Нормы дороги",
    (replace(_KEY, frozen=True), VALUE, Column("source", "Источник", required=True)),
    hint="Исходные значения – учебные. Заменив значение, укажите документ: он печатается в расчетах.",
    model=Norm,
    fixed_rows=True,
    unique=True,
    checks=(_within_bounds, _source_named),
)
OVERRIDES = Table(
    "overrides",
    "Нормы станции",
    (_KEY, VALUE, REASON),
    hint="Здесь только те нормы, которые на станции отличаются от общих для дороги.",
    unique=True,
    checks=(_within_bounds,),
)


def current() -> dict[str, dict[str, Any]]:
    return {row["key"]: {"value": row["value"], "source": row["source"]} for row in RAILWAY_NORMS.rows(None)}


def install_missing() -> None:
    defaults = [Norm(key=key, value=Decimal(norm.default), source=TEXTBOOK) for key, norm in NORMS.items()]
    Norm.objects.bulk_create(defaults, ignore_conflicts=True)
