import pytest

from techmap.timetable.model import Graph
from techmap.timetable.rules import RULES, conflicts
from tests.timetable.small_lines import period, problem, stopping, through, train

DOUBLE, AUTO = {"tracks": 2}, {"tracks": 2, "block": "auto"}


def check(*runs, **keys):
    line = problem(*(each for each, _ in runs), **keys)
    return conflicts(Graph(line, {each["number"]: times for each, times in runs}))


def case(name, runs, *expected, **keys):
    """Each expected conflict is its rule, trains, place and minutes short."""
    return pytest.param(runs, keys, list(expected), id=name)


ONE = (train(1), through(0))
HURRIED, DAWDLING = ((None, 0), (9, 9), (20, None)), ((None, 0), (14, 14), (25, None))
CASES = [
    case("too fast", [(train(1), HURRIED)], ("running", "1", "А – Б", 2)),
    case("too slow", [(train(1), DAWDLING)], ("slow", "1", "А – Б", 3)),
    case("a fixed train's reserve", [(train(1, times=DAWDLING), DAWDLING)]),
    case("its own running time", [(train(1, run_min=[8, None]), HURRIED)]),
    case("the past is not judged", [(train(1, past=HURRIED[:2], ready=11), HURRIED)]),
    case("a warning", [ONE], ("running", "1", "А – Б", 5), warnings=[period(0, 1, extra_min=5)]),
    case("entering as a warning ends", [(train(1), through(5))], warnings=[period(0, 5, extra_min=5)]),
    case("crossing", [ONE, (train(2), through(22))], ("crossing", "1 2", "Б – В", 1)),
    case("crossing just kept", [ONE, (train(2), through(23))]),
    case(
        "the length ahead",
        [(train(1, extra_interval_min=2), through(0)), (train(2), through(23))],
        ("crossing", "1 2", "Б – В", 2),
    ),
    case(
        "a station's own interval",
        [ONE, (train(2), stopping(0, 1))],
        ("crossing", "2 1", "Б – В", 7),
        ("arrival", "1 2", "Б", 3),
        ("crossing", "1 2", "А – Б", 4),
        station={"crossing_min": 6},
    ),
    case("double track", [ONE, (train(2), through(0))], section=DOUBLE),
    case(
        "following",
        [ONE, (train(3), through(14))],
        ("following", "1 3", "А – Б", 1),
        ("following", "1 3", "Б – В", 1),
    ),
    case("a section's own interval", [ONE, (train(3), through(14))], section={"following_min": 3}),
    case("a packet", [ONE, (train(3), through(10))], section=AUTO),
    case(
        "headway at the exit",
        [(train(1), stopping(0, 30)), (train(3), through(10))],
        ("headway", "1 3", "А – Б", 1),
        section=AUTO,
    ),
    case("arrival", [(train(2), stopping(0, 5)), (train(1), through(4))], ("arrival", "2 1", "Б", 1)),
    case("arrival just kept", [(train(2), stopping(0, 5)), (train(1), through(5))]),
    case(
        "tracks",
        [(train(2), stopping(0, 5)), (train(1), through(5))],
        ("tracks", "2 1", "Б", 1),
        station={"tracks": 1},
    ),
    case(
        "standing at the origin",
        [(train(2, 40, standing_since=0, **{"from": "Б"}), ((None, 40), (52, None))), ONE],
        ("tracks", "2 1", "Б", 1),
        station={"tracks": 1},
    ),
    case("a window", [ONE], ("window", "1", "А – Б", 1), windows=[period(10, 60)]),
    case("between windows", [(train(1), through(5))], windows=[period(0, 5), period(16, 60)]),
    case("the other track", [ONE], section=DOUBLE, windows=[period(0, 60, track="odd")]),
    case(
        "one track for both",
        [(train(1), through(20)), (train(2), through(0))],
        ("crossing", "2 1", "А – Б", 3),
        section=DOUBLE,
        windows=[period(25, 60, track="odd")],
    ),
    case(
        "both tracks closed",
        [ONE],
        ("window", "1", "А – Б", 6),
        section=DOUBLE,
        windows=[period(0, 60, track="odd"), period(5, 60, track="even")],
    ),
    case("long", [(train(1, length_m=851), stopping(0, 1))], ("length", "1", "Б", 0)),
    case("long, running through", [(train(1, length_m=851), through(0))]),
    case("special", [(train(1, special=True), stopping(0, 1))], ("special", "1", "Б", 0)),
    case(
        "platform",
        [(train(1, category="passenger", run_min=[10, 10], stops={"Б": 1}), stopping(0, 1))],
        ("platform", "1", "Б", 0),
        station={"platform_m": 300},
    ),
    case("ready", [(train(1, 7), through(0))], ("ready", "1", "А", 7)),
    case("a planned stop", [(train(1, stops={"Б": 20}), stopping(0, 15))], ("stop", "1", "Б", 5)),
    case(
        "fixed",
        [(train(1, times=stopping(0, 1)), stopping(0, 3))],
        ("fixed", "1", "Б", 2),
        ("fixed", "1", "В", 2),
    ),
    case("the next day", [(train(2), through(1420)), ONE], ("crossing", "2 1", "А – Б", 3), cyclic=True),
    case("no next day", [(train(2), through(1420)), ONE]),
    case(
        "a daily window",
        [(train(1), through(1435))],
        ("window", "1", "А – Б", 6),
        windows=[period(0, 60)],
        cyclic=True,
    ),
    case(
        "tracks at midnight",
        [(train(1), stopping(1400, 60)), (train(2), through(0))],
        ("tracks", "2 1", "Б", 1),
        station={"tracks": 1},
        cyclic=True,
    ),
]


@pytest.mark.parametrize(("runs", "keys", "expected"), CASES)
def test_conflicts(runs, keys, expected):
    found = check(*runs, **keys)
    assert [(each.rule, " ".join(each.trains), each.name, each.short_min) for each in found] == expected


def test_every_rule_has_a_failing_example():
    assert {conflict[0] for each in CASES for conflict in each.values[2]} == set(RULES)


def test_a_conflict_says_where_and_when():
    (found,) = check(ONE, (train(2), through(22)))
    assert (found.place, found.index, found.at) == ("section", 1, 22)
    assert (
        found.text == "Поезда 1 и 2, перегон Б – В, 00:22: не выдержан интервал скрещения – не хватает 1 мин"
    )
