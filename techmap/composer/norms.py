"""The norms that calculations draw on. The defaults are textbook values, and are printed as such."""

from dataclasses import dataclass

from msgspec import Struct

TEXTBOOK = "учебное значение"
WAGON_M = 14  # the length of a conventional wagon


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


def _removal(whose_and_where: str, default: str) -> Definition:
    return _factor(f"Коэффициент съема {whose_and_where} перегоне", default)


NORMS = {
    "route_electric_min": _minutes("Приготовление маршрута при электрической централизации", "0.15"),
    "route_microprocessor_min": _minutes("Приготовление маршрута при микропроцессорной централизации", "0.1"),
    "route_manual_min": _minutes("Приготовление маршрута при ручных стрелках", "3"),
    "hand_switch_min": _minutes("Перевод и запирание одной ручной стрелки", "0.5"),
    "walking_speed_kmh": Definition("Скорость прохода к ручным стрелкам", "км/ч", "5", "1", "10"),
    "control_auto_min": _minutes("Контроль прибытия или проследования при автоблокировке", "0.1"),
    "control_semi_min": _minutes("Контроль прибытия или проследования при полуавтоблокировке", "0.3"),
    "control_token_min": _minutes("Контроль прибытия при электрожезловой системе", "0.5"),
    "control_telephone_min": _minutes("Контроль прибытия при телефонных средствах связи", "0.5"),
    "link_auto_min": _minutes("Связь между станциями при автоблокировке", "0.1"),
    "link_semi_min": _minutes("Связь между станциями при полуавтоблокировке", "0.3"),
    "link_token_min": _minutes("Связь между станциями и изъятие жезла", "1"),
    "link_telephone_min": _minutes("Обмен поездными телефонограммами", "1.5"),
    "authority_token_min": _minutes("Вручение жезла машинисту", "1"),
    "authority_telephone_min": _minutes("Заполнение путевой записки и вручение ее машинисту", "2"),
    "signal_min": _minutes("Открытие светофора", "0.05"),
    "perception_min": _minutes("Восприятие сигнала машинистом", "0.05"),
    "headway_perception_min": _minutes("Восприятие сигнала при разграничении двумя блок-участками", "0.1"),
    "moving_off_min": _minutes("Приведение поезда в движение", "0.2"),
    "approach_share": _share(
        "Учитываемая доля участка приближения, если одновременный прием разрешен", "0", least="0"
    ),
    "start_min": _minutes("Разгон грузового поезда", "2"),
    "stop_min": _minutes("Замедление грузового поезда", "1"),
    "window_single_min": _minutes("Технологическое «окно» на однопутном перегоне", "60"),
    "window_double_min": _minutes("Технологическое «окно» на двухпутном перегоне", "120"),
    "reliability_single": _share("Коэффициент надежности на однопутном перегоне", "0.94"),
    "reliability_double": _share("Коэффициент надежности на двухпутном перегоне", "0.96"),
    "packet_share": _share("Коэффициент пакетности при автоблокировке", "0.5", least="0"),
    "fill_single": _share("Допустимое заполнение однопутного перегона", "0.85"),
    "fill_double": _share("Допустимое заполнение двухпутного перегона", "0.91"),
    "removal_passenger": _removal("пассажирским поездом на однопутном", "1.3"),
    "removal_regional": _removal("региональным или городским поездом на однопутном", "1.2"),
    "removal_express": _removal("ускоренным грузовым поездом на однопутном", "1.2"),
    "removal_pickup": _removal("сборным поездом на однопутном", "1.8"),
    "removal_passenger_double": _removal("пассажирским поездом на двухпутном", "1.4"),
    "removal_regional_double": _removal("региональным или городским поездом на двухпутном", "1.3"),
    "removal_express_double": _removal("ускоренным грузовым поездом на двухпутном", "1.3"),
    "removal_pickup_double": _removal("сборным поездом на двухпутном", "2.2"),
    "unevenness": _factor("Коэффициент неравномерности перевозок", "1.1"),
    "allowance_m": Definition("Допуск на неточность установки поезда", "м", "10", "0", "100"),
    "shunting_speed_kmh": Definition("Наибольшая скорость при маневрах", "км/ч", "40", "1", "60"),
    "snow_depth_m": Definition("Расчетная толщина снежного покрова", "м", "0.2", "0.01", "3"),
    "snow_compaction": _share("Коэффициент уплотнения снега", "0.45"),
    "snow_fill": _share("Коэффициент заполнения снегоуборочной машины", "0.85"),
}


class NormValue(Struct, frozen=True):
    """The railway's value of a norm, and the document that it comes from."""

    value: int | float
    source: str

    @classmethod
    def default(cls, key: str) -> "NormValue":
        number = float(NORMS[key].default)
        return cls(int(number) if number.is_integer() else number, TEXTBOOK)


#: Norms that are whole tables, each with one source.
NORM_SETS = {
    "half-trips": "Нормативы времени на маневровые полурейсы",
    "charts": "Продолжительность операций в типовых графиках",
}


class NormSet(Struct, frozen=True):
    source: str = TEXTBOOK
    #: For half-trips, ``up_to_m``, ``a_min`` and ``b_min`` of each band. No rows means the textbook's.
    rows: list[dict[str, int | float]] = []
