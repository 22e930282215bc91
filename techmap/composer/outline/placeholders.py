"""The values that standard wording may name. Names of stations and clients are never declined."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from stations.schema.table import Row
from stations.text import fold, plural, show_number, uncapitalised
from techmap.composer.outline.conditions import on_staff
from techmap.composer.places import Place
from techmap.composer.snapshot import Snapshot
from techmap.document.tree import Gap

T = TypeVar("T")
Read = Callable[[Snapshot], str]
Forms = tuple[str, str, str]
NONE = "нет"
APPENDIX_LETTERS = "АБВГДЕЖИКЛМНПРСТУФХЦШЩЭЮЯ"

_TRACK_KINDS: dict[str, Forms] = {
    "main": ("главный", "главных", "главных"),
    "receiving": ("приемо-отправочный", "приемо-отправочных", "приемо-отправочных"),
    "loading": ("погрузочно-выгрузочный", "погрузочно-выгрузочных", "погрузочно-выгрузочных"),
    "holding": ("выставочный", "выставочных", "выставочных"),
    "lead": ("вытяжной", "вытяжных", "вытяжных"),
    "connecting": ("соединительный", "соединительных", "соединительных"),
    "safety": ("предохранительный тупик", "предохранительных тупика", "предохранительных тупиков"),
    "other": ("прочий", "прочих", "прочих"),
}
_TRAINS = ("поезд", "поезда", "поездов")


class Missing(Exception):
    """Ends the reading of a value at the first fact that is not there."""

    def __init__(self, gap: Gap) -> None:
        self.gap = gap


@dataclass(frozen=True)
class Definition:
    description: str
    read: Read


def _known(value: T | Gap) -> T:
    if isinstance(value, Gap):
        raise Missing(value)
    return value


def _rows(snapshot: Snapshot, table: str) -> list[Row]:
    _known(snapshot.has(table))
    return snapshot.rows(table)


def _cells(snapshot: Snapshot, table: str, column: str, rows: list[Row] | None = None) -> list[Any]:
    chosen = _rows(snapshot, table) if rows is None else rows
    return [_known(snapshot.plain(table, column, row)) for row in chosen]


def _where(snapshot: Snapshot, table: str, column: str, values: Iterable[object]) -> list[Row]:
    cells = _cells(snapshot, table, column)
    return [row for row, cell in zip(snapshot.rows(table), cells, strict=True) if cell in values]


def _listed(names: Iterable[str], one: str = "", many: str = "") -> str:
    """«путь 2», «пути 2, 3 и 4»."""
    *others, last = list(dict.fromkeys(names)) or [""]
    if not last:
        return NONE
    return (f"{many} {', '.join(others)} и {last}" if others else f"{one} {last}").strip()


def _cell(table: str, column: str, unit: str = "") -> Read:
    return lambda snapshot: f"{_known(snapshot.text(table, column))} {unit}".strip()


def _count(table: str, *forms: str) -> Read:
    return lambda snapshot: plural(len(_rows(snapshot, table)), *forms)


def _names(table: str, column: str, one: str = "", many: str = "") -> Read:
    return lambda snapshot: _listed(_cells(snapshot, table, column), one, many)


def _sum(table: str, column: str, *forms: str) -> Read:
    def read(snapshot: Snapshot) -> str:
        total = _known(snapshot.total(table, column)).value
        # A fraction takes the genitive singular: «4,5 вагона».
        return (
            plural(int(total), *forms)
            if total.denominator == 1
            else f"{show_number(float(total))} {forms[1]}"
        )

    return read


def _division(genitive: bool) -> Read:
    def read(snapshot: Snapshot) -> str:
        name = snapshot.station.division
        if not name:
            raise Missing(snapshot.division_gap())
        noun = "отделения" if genitive else "отделение"
        if adjective := re.fullmatch(r"(\S+)ое(?: отделение)?", name):
            return f"{adjective[1]}{'ого' if genitive else 'ое'} {noun}"
        return f"{noun} «{name}»"

    return read


def _on_lines(snapshot: Snapshot) -> str:
    if not snapshot.station.lines:
        raise Missing(Gap("участок, на котором расположена станция", snapshot.address(Place("station"))))
    return _listed(snapshot.station.lines, "на участке", "на участках")


def _section_names(snapshot: Snapshot, rows: list[Row]) -> list[str]:
    return [f"{snapshot.name} – {row['neighbour']['name']}" for row in rows]


def _sections(snapshot: Snapshot) -> str:
    return _listed(_section_names(snapshot, _rows(snapshot, "block-sections")))


def _on_sections(column: str, *values: object) -> Read:
    def read(snapshot: Snapshot) -> str:
        rows = _where(snapshot, "block-sections", column, values)
        if len(rows) == len(snapshot.rows("block-sections")) > 1:
            return f"на {'обоих' if len(rows) == 2 else 'всех'} прилегающих перегонах"
        return _listed(_section_names(snapshot, rows), "на перегоне", "на перегонах")

    return read


def _tracks_by_purpose(snapshot: Snapshot) -> str:
    counts = Counter(_cells(snapshot, "tracks", "purpose"))
    return _listed(
        plural(counts[purpose], *forms) for purpose, forms in _TRACK_KINDS.items() if counts[purpose]
    )


def _tracks(purpose: str) -> Read:
    def read(snapshot: Snapshot) -> str:
        rows = _where(snapshot, "tracks", "purpose", [purpose])
        return _listed((row["number"] for row in rows), "путь", "пути")

    return read


def _useful_lengths(snapshot: Snapshot) -> str:
    rows = _where(snapshot, "tracks", "purpose", ("main", "receiving"))
    if not rows:
        raise Missing(Gap("главные и приемо-отправочные пути", snapshot.href("tracks")))
    lengths = _cells(snapshot, "tracks", "useful_length_m", rows)
    least, most = show_number(min(lengths)), show_number(max(lengths))
    return f"{most} м" if least == most else f"от {least} до {most} м"


def _trains(*categories: str) -> Read:
    def read(snapshot: Snapshot) -> str:
        rows = _where(snapshot, "traffic", "category", categories)
        return plural(sum(sum(_cells(snapshot, "traffic", way, rows)) for way in ("odd", "even")), *_TRAINS)

    return read


def _cargoes(volume: str) -> Read:
    def read(snapshot: Snapshot) -> str:
        wagons = _cells(snapshot, "clients", volume)
        rows = [row for row, count in zip(snapshot.rows("clients"), wagons, strict=True) if count]
        names = (
            name.strip() for cell in _cells(snapshot, "clients", "cargo", rows) for name in cell.split(", ")
        )
        return ", ".join({fold(name): uncapitalised(name) for name in names}.values()) or NONE

    return read


def _train_length(snapshot: Snapshot) -> str:
    wagons = _known(snapshot.plain("design-train", "wagons"))
    return plural(wagons, "условный вагон", "условных вагона", "условных вагонов")


def _role(*posts: str, otherwise: str) -> Read:
    """The first of the posts that the station has."""
    return lambda snapshot: next((post for post in posts if _known(on_staff(snapshot, post))), otherwise)


def _controller(snapshot: Snapshot) -> str:
    mode = snapshot.plain("general", "control_mode")
    if isinstance(mode, Gap):
        raise Missing(Gap("руководитель движения", mode.href))
    return "поездной диспетчер" if mode == "dispatcher" else "дежурный по станции"


def appendix_letter(index: int) -> str:
    return APPENDIX_LETTERS[index : index + 1] or str(index + 1)


def _in_appendix(show: str) -> Read:
    """Without a letter, if the outline has no appendix that prints this insert."""

    def read(snapshot: Snapshot) -> str:
        kept = {text["key"] for text in snapshot.data.texts}
        for part in (part for part in snapshot.outline.parts if part.kind == "appendix"):
            printed = [each for each in part.subsections if not each.retired or each.key in kept]
            for index, appendix in enumerate(printed):
                if not appendix.retired and any(insert.show == show for insert in appendix.inserts):
                    return f"в приложении {appendix_letter(index)}"
        return "в приложении"

    return read


_FREIGHT, _PASSENGER = ("freight", "express", "pickup"), ("passenger", "regional")
_WAGONS = ("вагон", "вагона", "вагонов")
_CLERK, _CHIEF = "приемосдатчик груза и багажа", "начальник станции"

# fmt: off
DEFINITIONS = {name: Definition(description, read) for name, description, read in (
    ("станция", "Название станции; не склоняется", lambda snapshot: snapshot.name),
    ("код", "Код ЕСР", lambda snapshot: snapshot.esr),
    ("отделение", "Отделение: «Минское отделение»", _division(genitive=False)),
    ("отделения", "Отделение в родительном падеже: «Минского отделения»", _division(genitive=True)),
    ("на_участке", "Где расположена станция: «на участке А – Б»", _on_lines),
    ("характер_работы", "Характер работы: «промежуточная станция»", _cell("general", "kind")),
    ("класс", "Класс станции: «4» или «внеклассная»", _cell("general", "grade")),
    ("схема", "Схема путевого развития: «поперечная»", _cell("general", "layout")),
    ("режим_работы", "Режим работы: «круглосуточно»", lambda s: uncapitalised(_cell("general", "hours")(s))),
    ("операции", "Открытые операции: «Б 1,3»", _cell("general", "operations")),
    ("число_перегонов", "Число прилегающих перегонов: «2 перегона»",
     _count("block-sections", "перегон", "перегона", "перегонов")),
    ("перегоны", "Прилегающие перегоны: «А – Б и А – В»", _sections),
    ("на_однопутных_перегонах", "Однопутные перегоны: «на перегоне А – Б»", _on_sections("main_tracks", 1)),
    ("на_двухпутных_перегонах", "Перегоны с двумя и более главными путями: «на перегоне А – Б»",
     _on_sections("main_tracks", 2, 3, 4)),
    ("на_перегонах_с_автоблокировкой", "Перегоны с автоблокировкой: «на перегоне А – Б»",
     _on_sections("block_system", "auto")),
    ("на_перегонах_с_полуавтоблокировкой", "Перегоны с полуавтоматической блокировкой: «на перегоне А – Б»",
     _on_sections("block_system", "semi")),
    ("число_путей", "Число станционных путей: «5 путей»", _count("tracks", "путь", "пути", "путей")),
    ("состав_путей", "Пути по назначению: «1 главный и 2 приемо-отправочных»", _tracks_by_purpose),
    ("главные_пути", "Главные пути: «пути I и II»", _tracks("main")),
    ("приемо_отправочные_пути", "Приемо-отправочные пути: «пути 2 и 3»", _tracks("receiving")),
    ("вытяжные_пути", "Вытяжные пути: «путь 6»", _tracks("lead")),
    ("полезная_длина", "Полезная длина главных и приемо-отправочных путей: «от 850 до 912 м»",
     _useful_lengths),
    ("число_платформ", "Число платформ после слова «имеет»: «1 платформу», «2 платформы»",
     _count("platforms", "платформу", "платформы", "платформ")),
    ("число_путей_необщего_пользования", "Число таких путей: «2 пути необщего пользования»",
     lambda s: f"{_count('sidings', 'путь', 'пути', 'путей')(s)} необщего пользования"),
    ("владельцы_путей", "Владельцы путей необщего пользования", _names("sidings", "owner")),
    ("серии_маневровых_локомотивов", "После слова «локомотивы»: «серии ЧМЭ3», «серий ЧМЭ3 и ТМЭ1»",
     _names("shunters", "series", "серии", "серий")),
    ("число_поездов", "Поезда всех категорий за сутки: «20 поездов»", _trains(*_FREIGHT, *_PASSENGER)),
    ("число_грузовых_поездов", "Грузовые, ускоренные и сборные за сутки: «12 поездов»", _trains(*_FREIGHT)),
    ("число_пассажирских_поездов", "Поезда для перевозки пассажиров за сутки: «8 поездов»",
     _trains(*_PASSENGER)),
    ("длина_состава", "Длина расчетного состава: «57 условных вагонов»", _train_length),
    ("масса_состава", "Средняя масса состава брутто: «3400 т»", _cell("design-train", "gross_t", "т")),
    ("серия_локомотива", "Серия локомотива расчетного поезда", _cell("design-train", "series")),
    ("клиенты", "Названия клиентов", _names("clients", "name")),
    ("погрузка", "Погрузка за сутки: «4,5 вагона»", _sum("clients", "loaded", *_WAGONS)),
    ("выгрузка", "Выгрузка за сутки: «5 вагонов»", _sum("clients", "unloaded", *_WAGONS)),
    ("отправляемые_грузы", "Грузы, которые грузят: «зерно, лесоматериалы»", _cargoes("loaded")),
    ("прибывающие_грузы", "Грузы, которые выгружают: «щебень»", _cargoes("unloaded")),
    ("штат", "Штатная численность: «15 человек»", _sum("staff", "count", "человек", "человека", "человек")),
    ("руководитель_движения", "Кто распоряжается движением: дежурный по станции или поездной диспетчер",
     _controller),
    ("руководитель_маневров", "Кто руководит маневрами: составитель поездов, а без него – главный кондуктор",
     _role("составитель поездов", otherwise="главный кондуктор")),
    ("приемосдатчик", "Кто ведет коммерческую работу: приемосдатчик, а без него – начальник станции",
     _role(_CLERK, "приемосдатчик", otherwise=_CHIEF)),
    ("товарный_кассир", "Кто оформляет перевозку: кассир товарный, приемосдатчик или начальник станции",
     _role("кассир товарный", _CLERK, "приемосдатчик", otherwise=_CHIEF)),
    ("в_приложении_со_схемой", "Где схема станции: «в приложении А»", _in_appendix("scheme")),
    ("в_приложении_с_расчетами", "Где ход расчетов: «в приложении Б»", _in_appendix("working")),
    ("в_приложении_с_документами", "Где перечень документов: «в приложении В»", _in_appendix("documents")),
)}
# fmt: on
