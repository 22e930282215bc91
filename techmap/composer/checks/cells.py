"""Cells against the rest of their own row: values that do not apply, and choices that the words deny."""

from collections import defaultdict
from collections.abc import Iterator

from stations.schema.facts import TABLES
from stations.schema.implied import hours_in, implied
from stations.schema.table import Row
from stations.text import uncapitalised
from techmap.composer.checks.finding import Finding, between, cell_of
from techmap.composer.checks.reading import listed, says_round_the_clock, shown
from techmap.composer.closure import closure_of
from techmap.composer.snapshot import Snapshot

_NO_AUTOMATIC_BLOCK = "на перегоне нет автоблокировки"
#: Why each of these cells may not apply. A value in any other such cell contradicts nothing.
_REASONS = {
    "general": {
        "overtaking": "перегон только один",
        "local_wagons_per_day": "грузовой работы нет",
        "call_out_min": "управление станционное и опорной станции нет",
    },
    "block-sections": {"two_way": "на перегоне нет блокировки"},
    "approaches": dict.fromkeys(("block_1_m", "block_2_m", "block_3_m"), _NO_AUTOMATIC_BLOCK),
    "shunters": dict.fromkeys(("starts", "ends"), "локомотив работает круглосуточно"),
    "pickup-trains": {
        "arrival": "поезд здесь формируется",
        "departure": "поезд здесь расформировывается",
    },
    "half-trips": {"point": "полурейс выполняется не для подачи и уборки"},
}
#: A cell, and the cell of its row that says the same in words.
_SAID_IN_WORDS = (
    ("platforms", "way_across", "crossing"),
    ("design-train", "traction", "series"),
    ("section-trains", "traction", "series"),
    ("shunters", "round_the_clock", "hours"),
    ("shunters", "starts", "hours"),
    ("shunters", "ends", "hours"),
)


def _which(table: str, row: Row) -> str:
    """«Таблица «Пути», строка «3»», to open a sentence."""
    declared = TABLES[table]
    return f"Таблица «{declared.title}»" + ("" if declared.single else f", строка «{declared.row_name(row)}»")


def _value(table: str, column: str, row: Row) -> str:
    declared = TABLES[table].column(column)
    return f"«{uncapitalised(declared.label)} – {declared.with_unit(row[column])}»"


def _is_harmless(column: str, row: Row) -> bool:
    """A single track's block works both ways by its nature, and a day may be given as «08:00–08:00»."""
    if column == "two_way":
        return row["block_system"] not in ("token", "telephone")
    return column in ("starts", "ends") and row["starts"] == row["ends"]


def _needless_values(snapshot: Snapshot) -> Iterator[Finding]:
    facts = snapshot.facts
    for table, reasons in _REASONS.items():
        for typed, row in zip(facts.stored[table], facts.rows(table), strict=True):
            needless = defaultdict(list)
            for column, reason in reasons.items():
                if typed[column] and not (
                    facts.cell_applies(table, column, row) or _is_harmless(column, row)
                ):
                    needless[reason].append(column)
            for reason, columns in needless.items():
                values = listed(_value(table, column, row) for column in columns)
                yield between(
                    "needless_value",
                    f"{_which(table, row)}: указано {values}, но {reason}.",
                    *(cell_of(table, row, column) for column in columns),
                )


def _against_words(snapshot: Snapshot) -> Iterator[Finding]:
    stored = snapshot.facts.stored
    for table, column, words in _SAID_IN_WORDS:
        for row in stored[table]:
            if row[column] in (None, "") or not row[words]:
                continue
            said = implied(table, row | {column: TABLES[table].column(column).blank}, stored).get(column)
            if said not in (None, row[column]):
                yield between(
                    "against_words",
                    f"{_which(table, row)}: {_value(table, column, row)} не согласуется с "
                    f"{_value(table, words, row)}.",
                    cell_of(table, row, column),
                    cell_of(table, row, words),
                )


def _is_part_of_the_day(hours: str) -> bool:
    """Hours that are a plain span of the clock imply the closure by themselves."""
    return bool(hours) and not (hours_in(hours) or says_round_the_clock(hours))


def _closing_hours(snapshot: Snapshot) -> Iterator[Finding]:
    general, closed = snapshot.record("general"), closure_of(snapshot)
    cells = [cell_of("general", general, column) for column in ("closed_from", "closed_until", "hours")]
    ends = [column for column in ("closed_from", "closed_until") if general.get(column)]
    if len(ends) == 1:
        text = f"Из двух границ перерыва в работе указана одна: {_value('general', ends[0], general)}."
        yield between("closing_hours", text, *cells[:2])
    elif closed:
        span = hours_in(general["hours"])  # of the work or of the closure: either way, the same two times
        if set(span) != {closed.since, closed.until} if span else says_round_the_clock(general["hours"]):
            yield between(
                "closing_hours",
                f"Режим работы – «{shown('general', 'hours', general)}», а закрыт пункт {closed}.",
                *cells,
            )
    elif general.get("control_mode") == "local" and _is_part_of_the_day(general["hours"]):
        yield between(
            "closing_hours",
            f"Режим работы – «{general['hours']}», но часы, когда пункт закрыт, не указаны: "
            "пропускная способность рассчитана на полные сутки.",
            *cells,
        )


CHECKS = (_needless_values, _against_words, _closing_hours)
