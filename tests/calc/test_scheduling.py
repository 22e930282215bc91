from fractions import Fraction

import pytest

from techmap.calc import CalculationError, CycleError, Operation, Slot, schedule


def operation(name, minutes, *after, early=False):
    return Operation(name, Fraction(minutes), after, before_arrival=early)


def test_slots_and_the_critical_path():
    chart = schedule(
        [
            operation("leave", 2, "papers", "detach"),
            operation("secure", 4),
            operation("papers", 5, "secure"),
            operation("detach", 10, "secure"),
        ]
    )
    assert chart.total_min == 16
    assert list(chart.slots.items()) == [
        ("leave", Slot(14, 16, True)),
        ("secure", Slot(0, 4, True)),
        ("papers", Slot(4, 9, False)),
        ("detach", Slot(4, 14, True)),
    ]
    assert chart.critical_path == ("secure", "detach", "leave")


def test_equal_branches_are_both_critical():
    chart = schedule([operation("a", 3), operation("b", 3), operation("c", 1, "a", "b")])
    assert all(slot.critical for slot in chart.slots.values())


def test_work_before_arrival_is_as_late_as_its_order_allows():
    chart = schedule(
        [
            operation("notice", 2, early=True),
            operation("plan", 5, "notice", early=True),
            operation("walk", 3, "notice", early=True),
            operation("secure", 4),
            operation("detach", 6, "secure", "plan"),
        ]
    )
    assert chart.total_min == 10
    assert [chart.slots[name] for name in ("notice", "plan", "walk")] == [
        Slot(-7, -5, False),
        Slot(-5, 0, False),
        Slot(-3, 0, False),
    ]


def test_an_empty_chart_takes_no_time():
    assert schedule([]).total_min == 0


def test_bad_operations_are_reported_together():
    with pytest.raises(CalculationError) as caught:
        schedule(
            [
                operation("a", 1),
                operation("a", -1),
                operation("b", 1, "x"),
                operation("c", 1, "a", early=True),
            ]
        )
    problems = caught.value.problems
    assert set(problems) == {
        "operations[1].id",
        "operations[1].minutes",
        "operations[2].after",
        "operations[3].after",
    }
    assert "«x»" in problems["operations[2].after"]


def test_a_cycle_names_only_its_members():
    with pytest.raises(CycleError, match="«a» → «b» → «c» → «a»") as caught:
        schedule(
            [operation("a", 1, "c"), operation("b", 1, "a"), operation("c", 1, "b"), operation("d", 1, "c")]
        )
    assert caught.value.ids == ("a", "b", "c")


def test_long_chains_and_cycles_need_no_recursion():
    chain = [operation(str(position), 1, str(position - 1)) for position in range(1, 5000)]
    assert schedule([*chain, operation("0", 1)]).total_min == 5000
    with pytest.raises(CycleError) as caught:
        schedule([*chain, operation("0", 1, "4999")])
    assert len(caught.value.ids) == 5000
