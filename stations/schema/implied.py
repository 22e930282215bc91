"""What an empty cell stands for, where other cells already say it.

A station records only how it differs, and text entered before a column existed still counts. Nothing here is
stored: the editor shows an implied value in grey, and typing over it replaces it. A rule gives nothing where
the text leaves any doubt.
"""

import re
from collections.abc import Callable, Mapping
from typing import Any

from stations.schema import half_trips, references
from stations.schema.posts import role_by_name
from stations.schema.references import Facts
from stations.schema.table import Row
from stations.text import fold, stem

#: Takes the stored row and all the stored facts, and gives a plain value or ``None``.
Rule = Callable[[Row, Facts], Any]

FRONTS = ("freight-points", "sidings")
_HOURS = re.compile(r"(\d{1,2})[:.](\d\d)\s*(?:[-–—]|до)\s*(\d{1,2})[:.](\d\d)")
_CLOSED = "закрыт|не работает|перерыв"
_LOCOMOTIVE = ("series", "locomotive_m", "locomotive_t", "force_kgf", "speed_kmh", "starting_force_kgf")
_CONSIST = ("wagons", "gross_t", "net_share", "axle_load_t")


def _first(facts: Facts, table: str) -> Row:
    return next(iter(facts.get(table, ())), {})


def _by_words(column: str, patterns: Mapping[str, str]) -> Rule:
    def rule(row: Row, facts: Facts) -> str | None:
        text = fold(row[column])
        return next((value for value, pattern in patterns.items() if re.search(pattern, text)), None)

    return rule


def hours_in(text: str) -> tuple[str, str] | None:
    """The only span of the clock in a text such as «с 8.00 до 20.00»."""
    spans = [tuple(map(int, span)) for span in _HOURS.findall(text)]
    if len(spans) != 1 or max(spans[0][::2]) > 24 or max(spans[0][1::2]) > 59:
        return None
    start_h, start_min, end_h, end_min = spans[0]
    return f"{start_h % 24:02}:{start_min:02}", f"{end_h % 24:02}:{end_min:02}"


def _closed(end: int) -> Rule:
    """Under dispatcher control only where the text says so: hours alone may be those of the staff."""

    def rule(row: Row, facts: Facts) -> str | None:
        text = row["hours"].lower()
        if row["closed_from"] or row["closed_until"] or not (span := hours_in(text)):
            return None
        if re.search(rf"({_CLOSED})\w*\W*(с\s*)?\d", text):
            return span[end]
        is_open_span = row["control_mode"] == "local" and "круглосут" not in text
        return span[1 - end] if is_open_span or re.search(_CLOSED, text) else None

    return rule


def _shift(end: int) -> Rule:
    return lambda row, facts: span[end] if (span := hours_in(row["hours"])) else None


def _round_the_clock(row: Row, facts: Facts) -> bool | None:
    span = (row["starts"], row["ends"]) if row["starts"] and row["ends"] else hours_in(row["hours"])
    return span[0] == span[1] if span else True if "круглосут" in row["hours"].lower() else None


def _ruling_grade(row: Row, facts: Facts) -> float | None:
    both = row["grade_odd_permille"], row["grade_even_permille"]
    return None if None in both else max(both)


def section_of(row: Row, facts: Facts) -> Row:
    """The block section towards the row's ``neighbour``; empty if there is none."""
    esr = (row.get("neighbour") or {}).get("esr")
    return next((each for each in facts.get("block-sections", ()) if each["neighbour"]["esr"] == esr), {})


def _exit_signals(row: Row, facts: Facts) -> bool | None:
    """A block system cannot work without them."""
    return section_of(row, facts).get("block_system") in ("auto", "semi") or None


_traction = _by_words(
    "series",
    {
        "electric": r"электровоз|\b\d?(вл|чс|бкг|эс|эп|э5)(\b|\d)",
        "diesel": r"тепловоз|\b\d?(д?м ?62|(тэ[мп]?|чмэ|тмэ|тгм)(\b|\d))",
    },
)


def _from_common_train(column: str) -> Rule:
    def rule(row: Row, facts: Facts) -> Any:
        common = _first(facts, "design-train")
        is_alike = fold(row["series"]) in ("", fold(common.get("series", "")))
        is_alike = is_alike and row["traction"] in ("", common.get("traction") or _own_traction(common))
        return common.get(column) if is_alike or column in _CONSIST else None

    return rule


def _own_traction(train: Row) -> str | None:
    return _traction(train, {}) if train else None


def _section_traction(row: Row, facts: Facts) -> str | None:
    common = _first(facts, "design-train")
    if fold(row["series"]) in ("", fold(common.get("series", ""))):
        return common.get("traction") or _own_traction(common)
    return _own_traction(row)


def _operation(row: Row, facts: Facts) -> str | None:
    """From what the front's clients do with this cargo; for a cargo that none names, if all do one thing."""
    clients = [each for each in facts.get("clients", ()) if is_same_front(each["place"], row["point"], facts)]
    own = [client for client in clients if is_same_cargo(client["cargo"], row["cargo"])]
    loads, unloads = (any(client[volume] for client in own or clients) for volume in ("loaded", "unloaded"))
    if loads and unloads:
        return "both" if own else None
    return "loading" if loads else "unloading" if unloads else None


def is_same_front(one: str, other: str, facts: Facts) -> bool:
    if fold(one) == fold(other):
        return bool(fold(one))
    front = references.find_any(FRONTS, one, facts)[1]
    return front is not None and references.find_any(FRONTS, other, facts)[1] is front


def is_same_cargo(one: str, other: str) -> bool:
    """Each may list several. «Лом» is «Лом черных металлов», and «Прокат черных металлов» is not."""
    ours, theirs = _cargoes(one), _cargoes(other)
    return not (ours and theirs) or any(a <= b or b <= a for a in ours for b in theirs)


def _cargoes(text: str) -> list[set[str]]:
    names = re.split(r"[,;]| и ", re.sub(r"\(.*?\)", "", text))
    return [words for name in names if (words := set(map(stem, fold(name).split())))]


RULES: dict[str, dict[str, Rule]] = {
    "general": {"closed_from": _closed(0), "closed_until": _closed(1)},
    "block-sections": {
        "grade_permille": _ruling_grade,
        "grade_odd_permille": lambda row, facts: row["grade_permille"],
        "grade_even_permille": lambda row, facts: row["grade_permille"],
    },
    "approaches": {
        "opposing_reception": lambda row, facts: _first(facts, "general").get("simultaneous"),
        "reception_with_departure": lambda row, facts: _first(facts, "general").get("simultaneous"),
        "exit_signals": _exit_signals,
    },
    "devices": {
        "kind": _by_words(
            "name",
            {
                "hot_box": r"ктсм|понаб|\bдиск\b|букс|контрол\w+ .*подвижного состава",
                "level_crossing": r"переезд",
                "announcer": r"автомат\w+ (оповещен|информ).*пассажир|речев\w+ информатор",
                "loudspeakers": r"громкоговор|парков\w+ связ",
                "radio": r"радиосвяз|радиостанц",
                "shunting_signals": r"маневров\w+ (светофор|сигнал)",
                "key_locks": r"контрольн\w+ замк|ключев\w+ зависим",
                "interlocking": r"^(?!диспетчерск).*централизаци|^(эц|мпц)$",
            },
        )
    },
    "platforms": {
        "way_across": _by_words(
            "crossing",
            {
                "level": r"настил|в (одном )?уровне|наземн",
                "bridge": r"\bмост|виадук",
                "subway": r"тоннел|туннел|подземн",
                "none": r"^(нет|отсутствует|не требуется)$|^выход (к|из|в|на)",
            },
        )
    },
    "shunters": {"round_the_clock": _round_the_clock, "starts": _shift(0), "ends": _shift(1)},
    "staff": {"role": lambda row, facts: role_by_name(row["name"])},
    "design-train": {"traction": _traction},
    "section-trains": {
        **{column: _from_common_train(column) for column in (*_CONSIST, *_LOCOMOTIVE)},
        "traction": _section_traction,
    },
    "passenger-trains": {
        "work": _by_words("numbers", {"turning": r"оборот", "locomotive_change": r"смен\w+ локомотив"})
    },
    "half-trips": {"move": half_trips.move, "point": half_trips.front},
    "handling": {"operation": _operation},
}


def implied(table: str, row: Row, facts: Facts) -> Row:
    """The values that this row's empty cells stand for."""
    found = {name: rule(row, facts) for name, rule in RULES.get(table, {}).items() if row[name] in (None, "")}
    return {name: value for name, value in found.items() if value not in (None, "")}
