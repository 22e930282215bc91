"""Phrases about the point itself, its sections and its tracks."""

import re
from collections import Counter

from stations.text import plural, show_number, uncapitalised
from techmap.composer import operation_signs
from techmap.composer.outline.reading import (
    NONE,
    Missing,
    Read,
    cell_text,
    cells_of,
    definitions,
    known,
    listed,
    row_count,
    rows_of,
    section_names,
    where,
)
from techmap.composer.places import Place
from techmap.composer.points import Point
from techmap.composer.snapshot import Snapshot
from techmap.document.tree import Gap

Forms = tuple[str, str, str]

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
    return listed(snapshot.station.lines, "на участке", "на участках")


def _sections(snapshot: Snapshot) -> str:
    return listed(section_names(snapshot, rows_of(snapshot, "block-sections")))


def _on_sections(column: str, *values: object) -> Read:
    def read(snapshot: Snapshot) -> str:
        rows = where(snapshot, "block-sections", column, values)
        if len(rows) == len(snapshot.rows("block-sections")) > 1:
            return f"на {'обоих' if len(rows) == 2 else 'всех'} прилегающих перегонах"
        return listed(section_names(snapshot, rows), "на перегоне", "на перегонах")

    return read


def _tracks_by_purpose(snapshot: Snapshot) -> str:
    counts = Counter(cells_of(snapshot, "tracks", "purpose"))
    return listed(
        plural(counts[purpose], *forms) for purpose, forms in _TRACK_KINDS.items() if counts[purpose]
    )


def _tracks(*purposes: str) -> Read:
    def read(snapshot: Snapshot) -> str:
        rows = where(snapshot, "tracks", "purpose", purposes)
        return listed((row["number"] for row in rows), "путь", "пути")

    return read


def _useful_lengths(snapshot: Snapshot) -> str:
    rows = where(snapshot, "tracks", "purpose", ("main", "receiving"))
    if not rows:
        raise Missing(Gap("главные и приемо-отправочные пути", snapshot.href("tracks")))
    lengths = cells_of(snapshot, "tracks", "useful_length_m", rows)
    least, most = show_number(min(lengths)), show_number(max(lengths))
    return f"{most} м" if least == most else f"от {least} до {most} м"


def _sections_where(table: str, column: str, value: object, forms: Forms) -> Read:
    """``forms`` are the words for one section, for several, and the whole phrase for all of them."""

    def read(snapshot: Snapshot) -> str:
        rows = [row for row in snapshot.rows(table) if row[column] is value]
        if len(rows) == len(snapshot.rows(table)) > 1:
            return forms[2]
        return listed(section_names(snapshot, rows), *forms[:2])

    return read


def _grade(snapshot: Snapshot) -> str:
    grade = known(snapshot.plain("general", "grade"))
    return "внеклассным" if grade == "top" else f"{grade}-му классу"


def _goods_signs(snapshot: Snapshot) -> str:
    return (
        operation_signs.spelt(operation_signs.for_goods(known(snapshot.text("general", "operations"))))
        or NONE
    )


def _base_station(snapshot: Snapshot) -> str:
    base = snapshot.record("general").get("base_station")
    return base["name"] if base else NONE


def _attached(snapshot: Snapshot) -> str:
    return listed(Point.named(name).titled() for name in snapshot.data.attached)


def _closed_hours(snapshot: Snapshot) -> str:
    general = snapshot.record("general")
    start, end = general.get("closed_from"), general.get("closed_until")
    return f"с {start} до {end}" if start and end else NONE


def _call_out(snapshot: Snapshot) -> str:
    minutes = snapshot.record("general").get("call_out_min")
    return f"{minutes} мин" if minutes else NONE


_ON = ("на перегоне", "на перегонах", "на прилегающих перегонах")
_ONTO = ("на перегон", "на перегоны", "на прилегающие перегоны")
_FROM = ("с перегона", "с перегонов", "со всех подходов")

# fmt: off
DEFINITIONS = definitions(
    ("станция", "Название станции; не склоняется", lambda snapshot: snapshot.name),
    ("код", "Код ЕСР", lambda snapshot: snapshot.esr),
    ("отделение", "Отделение: «Минское отделение»", _division(genitive=False)),
    ("отделения", "Отделение в родительном падеже: «Минского отделения»", _division(genitive=True)),
    ("на_участке", "Где расположена станция: «на участке А – Б»", _on_lines),
    ("характер_работы", "Характер работы: «промежуточная станция»", cell_text("general", "kind")),
    ("класс", "Класс станции: «4» или «внеклассная»", cell_text("general", "grade")),
    ("схема", "Схема путевого развития: «поперечная»", cell_text("general", "layout")),
    ("режим_работы", "Режим работы: «круглосуточно»",
     lambda s: uncapitalised(cell_text("general", "hours")(s))),
    ("операции", "Открытые операции: «Б 1,3»", cell_text("general", "operations")),
    ("число_перегонов", "Число прилегающих перегонов: «2 перегона»",
     row_count("block-sections", "перегон", "перегона", "перегонов")),
    ("перегоны", "Прилегающие перегоны: «А – Б и А – В»", _sections),
    ("на_однопутных_перегонах", "Однопутные перегоны: «на перегоне А – Б»", _on_sections("main_tracks", 1)),
    ("на_двухпутных_перегонах", "Перегоны с двумя и более главными путями: «на перегоне А – Б»",
     _on_sections("main_tracks", 2, 3, 4)),
    ("на_перегонах_с_автоблокировкой", "Перегоны с автоблокировкой: «на перегоне А – Б»",
     _on_sections("block_system", "auto")),
    ("на_перегонах_с_полуавтоблокировкой", "Перегоны с полуавтоматической блокировкой: «на перегоне А – Б»",
     _on_sections("block_system", "semi")),
    ("число_путей", "Число станционных путей: «5 путей»", row_count("tracks", "путь", "пути", "путей")),
    ("состав_путей", "Пути по назначению: «1 главный и 2 приемо-отправочных»", _tracks_by_purpose),
    ("главные_пути", "Главные пути: «пути I и II»", _tracks("main")),
    ("приемо_отправочные_пути", "Приемо-отправочные пути: «пути 2 и 3»", _tracks("receiving")),
    ("вытяжные_пути", "Вытяжные пути: «путь 6»", _tracks("lead")),
    ("полезная_длина", "Полезная длина главных и приемо-отправочных путей: «от 850 до 912 м»",
     _useful_lengths),
    ("к_классу", "После слов «относится к»: «4-му классу», «внеклассным»", _grade),
    ("грузовые_операции_словами", "Грузовые операции с расшифровкой знаков", _goods_signs),
    ("опорная_станция", "Название опорной станции", _base_station),
    ("прикрепленные_пункты", "Прикрепленные пункты: «станция А и разъезд Б»", _attached),
    ("часы_закрытия", "Когда пункт закрыт: «с 20:00 до 08:00»", _closed_hours),
    ("время_вызова", "Время прибытия вызванного работника: «40 мин»", _call_out),
    ("на_перегонах_с_жезловой_системой", "«на перегоне А – Б»", _on_sections("block_system", "token")),
    ("на_перегонах_с_телефонными_средствами", "«на перегоне А – Б»",
     _on_sections("block_system", "telephone")),
    ("на_электрифицированных_перегонах", "«на перегоне А – Б»", _on_sections("traction", "electric")),
    ("на_тепловозных_перегонах", "«на перегоне А – Б»", _on_sections("traction", "diesel")),
    ("на_перегонах_с_двусторонней_блокировкой", "«на перегоне А – Б»",
     _sections_where("block-sections", "two_way", True, _ON)),
    ("на_перегонах_с_односторонней_блокировкой", "«на перегоне А – Б»",
     _sections_where("block-sections", "two_way", False, _ON)),
    ("на_перегоны_без_выходных_светофоров", "«на перегон А – Б»",
     _sections_where("approaches", "exit_signals", False, _ONTO)),
    ("откуда_встречный_прием_разрешен", "«с перегона А – Б», «со всех подходов»",
     _sections_where("approaches", "opposing_reception", True, _FROM)),
    ("откуда_встречный_прием_запрещен", "«с перегона А – Б», «со всех подходов»",
     _sections_where("approaches", "opposing_reception", False, _FROM)),
    ("откуда_прием_с_отправлением_разрешен", "«с перегона А – Б», «со всех подходов»",
     _sections_where("approaches", "reception_with_departure", True, _FROM)),
    ("откуда_прием_с_отправлением_запрещен", "«с перегона А – Б», «со всех подходов»",
     _sections_where("approaches", "reception_with_departure", False, _FROM)),
    ("пути_приема", "Главные и приемо-отправочные пути: «пути I, 2 и 3»", _tracks("main", "receiving")),
    ("предохранительные_тупики", "Предохранительные тупики: «путь 7»", _tracks("safety")),
    ("число_платформ", "Число платформ после слова «имеет»: «1 платформу», «2 платформы»",
     row_count("platforms", "платформу", "платформы", "платформ")),
)
# fmt: on
