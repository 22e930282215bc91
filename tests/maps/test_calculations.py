"""The calculators as a map feeds them. The sums use the textbook norms of ``composer.norms``."""

from datetime import date

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

from stations.access import SYSTEM
from stations.actions import save_facts
from stations.models import Station
from stations.tables.catalogue import FACT_TABLES
from stations.tables.cells import parse_cell, plain_cell
from techmap.composer import catalogue
from techmap.composer.calculations.capacity import limiting, section_capacities
from techmap.composer.calculations.intervals import all_intervals, undecided
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.checks import findings
from techmap.composer.composing.map import Map
from techmap.composer.norms import NORMS
from techmap.composer.snapshot import Known
from techmap.document.html import write_blocks
from techmap.maps.snapshots import snapshot_of
from tests.maps.worked_station import EAST, ESR, NAMES, NORTH, WEST, both, number, side, station, worked

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.generate],  # shrinking a whole station takes minutes
)
SINGLE, SEMI = "crossing arrival", "following following_nonstop"
AUTO = "following_arrival following_departure headway headway"
APART = "departure_then_arrival arrival_then_departure"
LONG = {"layout": "longitudinal"}
TRAFFIC = [
    {"category": "freight", "odd": 8, "even": 10},
    {"category": "passenger", "odd": 2, "even": 2},
    {"category": "pickup", "odd": 1, "even": 0},
]


@pytest.mark.parametrize(
    ("sides", "general", "kinds"),
    [
        (both(), {}, f"{SINGLE} {SEMI}"),
        (both(), LONG, f"{SINGLE} {SEMI}"),
        (both(), {"simultaneous": False}, f"{SINGLE} {SEMI} {APART}"),
        (both(main_tracks=2), {}, SEMI),
        (both(main_tracks=2, block_system="auto"), LONG, AUTO),
        (both(block_system="auto"), {}, f"{SINGLE} {AUTO}"),
        (both(block_system="auto"), LONG, f"{SINGLE} nonstop_crossing {AUTO}"),
        (both(block_system="auto"), {**LONG, "switch_control": "manual"}, f"{SINGLE} {AUTO}"),
        (
            [side(WEST, block_system="auto"), side(EAST, main_tracks=2)],
            {},
            f"{SINGLE} nonstop_crossing {AUTO}",
        ),
        ([side(WEST)], {"simultaneous": False}, f"{SINGLE} following"),
        ([side(WEST, block_system="auto")], LONG, f"{SINGLE} {AUTO}"),
    ],
)
def test_only_the_intervals_that_apply(sides, general, kinds):
    found = [each.kind for each in all_intervals(Worksheet(station(sides, general))) if each.side.esr == WEST]
    assert sorted(found) == sorted(kinds.split())


# Operations in order: control, link, route, signal, moving off; then perception and running.
@pytest.mark.parametrize(
    ("block", "key", "direction", "exact", "norm"),
    [
        ("semi", f"crossing-{WEST}", "odd", 0.3 + 0.3 + 0.15 + 0.05 + 0.2 + 0.05, 2),
        ("auto", f"crossing-{EAST}", "even", 0.1 + 0.1 + 0.15 + 0.05 + 0.2 + 0.05, 1),
        # The train from Запад stops; the opposing one comes in from Восток, and the other way round.
        ("semi", f"arrival-{WEST}", "odd", 0.3 + 0.3 + 0.15 + 0.05 + 0.05 + 4.5, 6),
        ("semi", f"arrival-{EAST}", "even", 0.3 + 0.3 + 0.15 + 0.05 + 0.05 + 3, 4),
        ("semi", f"following-{WEST}", "odd", 0.3 + 0.3 + 0.05 + 0.2 + 0.05, 1),
        ("semi", f"following-nonstop-{WEST}", "odd", 0.3 + 0.3 + 0.05 + 0.05 + 4.5, 6),
        ("semi", f"departure-then-arrival-{WEST}", "even", 0.55 + 0.06 * (400 + 600) / 30 + 3, 6),
        ("semi", f"arrival-then-departure-{WEST}", "odd", 0.3 + 0.15 + 0.05 + 0.2 + 0.05, 1),
        ("auto", f"following-arrival-{WEST}", "even", 0.1 + 0.15 + 0.05 + 0.05 + 3, 4),
        ("auto", f"following-departure-{WEST}", "odd", 0.35 + 0.06 * (400 + 600 + 3500) / 30, 10),
        ("auto", f"nonstop-crossing-{WEST}", "odd", 0.35 + 0.06 * 3500 / 30, 8),
        # 12 km in 15 and in 12 min are 48 and 60 km/h.
        ("auto", f"headway-odd-{WEST}", "odd", 0.1 + 0.06 * (3500 + 800) / 48, 6),
        ("auto", f"headway-even-{WEST}", "even", 0.1 + 0.06 * (3500 + 800) / 60, 5),
    ],
)
def test_intervals_by_side_and_direction(block, key, direction, exact, norm):
    snapshot = station(both(block_system=block), {**LONG, "simultaneous": False})
    assert (number(snapshot, key, "exact_min"), number(snapshot, key)) == (approx(exact), norm)
    assert [each.direction for each in all_intervals(Worksheet(snapshot)) if each.worked.key == key] == [
        direction
    ]


@pytest.mark.parametrize(("control", "route"), [("manual", 3), ("microprocessor", 0.1)])
def test_switch_control_sets_the_time_of_the_route(control, route):
    snapshot = station(general={"switch_control": control})
    assert number(snapshot, f"crossing-{WEST}", "exact_min") == approx(0.9 + route)


def test_three_blocks_need_no_time_to_perceive_the_signal():
    snapshot = station(both(block_system="auto", block_3_m=1700))
    assert number(snapshot, f"headway-even-{WEST}", "exact_min") == approx(0.06 * (5200 + 800) / 60)


def test_a_junction_takes_the_slowest_way_through_and_waits_for_all_of_them():
    snapshot = station([*both(), side(NORTH)], {"simultaneous": False})
    assert number(snapshot, f"arrival-{WEST}", "exact_min") == approx(0.85 + 6)
    assert number(snapshot, f"arrival-{NORTH}", "exact_min") == approx(0.85 + 3)
    (gap,) = worked(station([*both(), side(NORTH, entry_m=None)]), f"arrival-{WEST}").gaps
    assert "Север" in gap.label


def test_the_four_schemes_and_single_track_capacity():
    # Here crossing takes 2 and arrival 0.85 + 0.06·(400 + 1000)/40, so 3; at Запад 1 and 3.
    # Runs 15 + 12, starting 2, stopping 1.
    schemes = {
        "enter_nonstop_min": 27 + 3 + 3 + 2 * 1,
        "leave_nonstop_min": 27 + 2 + 1 + 2 * 2,
        "through_a_min": 27 + 3 + 1 + 2 + 1,
        "through_b_min": 27 + 2 + 3 + 2 + 1,
        "period_min": 34,
    }
    assert {name: number(station(), f"period-{WEST}", name) for name in schemes} == schemes
    assert number(station(), f"available-{WEST}", "exact_pairs") == approx((1440 - 60) * 0.94 / 34)
    assert number(station(), f"available-{WEST}") == 38


def test_packets_under_automatic_block():
    # The period is 27 + 1 + 1 + 2·2 = 33; odd trains leave 10 min apart, and even ones run 5 apart.
    pairs = number(station(both(block_system="auto")), f"available-{WEST}", "exact_pairs")
    assert pairs == approx(2 * 1380 * 0.94 / (1.5 * 33 + 0.5 * (10 + 5)))


@pytest.mark.parametrize(
    ("sides", "spacing"),
    [
        (both(main_tracks=2, block_system="auto"), 10),  # following departure; the headway is 6
        (both(main_tracks=2), 15 + 6),
        ([side(WEST, main_tracks=2)], 15 + 1),
    ],
)
def test_the_slower_direction_limits_double_track(sides, spacing):
    assert number(station(sides), f"available-{WEST}", "exact_trains") == approx(1320 * 0.96 / spacing)


def test_the_limiting_section_is_named_once_all_are_known():
    slow = station([side(WEST), side(EAST, run_odd_min=25)])
    unknown = station([side(WEST), side(EAST, run_odd_min=None)])
    assert [each.side.esr for each in limiting(section_capacities(Worksheet(slow)))] == [EAST]
    assert "является перегон Средняя – Восток" in capacity_text(slow)
    assert limiting(section_capacities(Worksheet(unknown))) == []


def test_neither_of_two_equal_sections_is_called_the_limiting_one():
    text = capacity_text(station([side(WEST), side(EAST)]))
    assert "Пропускная способность перегонов одинакова" in text
    assert "ограничивающ" not in text


def capacity_text(snapshot):
    return write_blocks(Map(snapshot).entry("capacity").generated).replace("\xa0", " ")


def test_required_against_available_and_carrying_capacity():
    snapshot = station(traffic=TRAFFIC)
    required = (10 + 2 * 1.3 + 1 * 1.8) * 1.1 / 0.85  # 18.6
    assert number(snapshot, f"required-{WEST}") == 19
    assert number(snapshot, f"required-{WEST}", "utilisation") == approx(required / 38)
    assert number(snapshot, f"freight-{WEST}") == 27  # 38·0.85 − 2.6 − 1.8
    assert number(snapshot, f"carrying-{WEST}") == approx(365 * 27 * 3300 * 0.6 / 1.1e6)


@pytest.mark.parametrize("name", ["required", "freight", "carrying"])
def test_unknown_traffic_is_not_taken_for_none(name):
    (gap,) = worked(station(), f"{name}-{WEST}").gaps
    assert "Размеры движения" in gap.label


def test_mass_and_length():
    tracks = [
        {"number": "I", "purpose": "main", "useful_length_m": 850},
        {"number": "5", "purpose": "lead", "useful_length_m": 300},
    ]
    snapshot = station(tracks=tracks)
    # At 20 km/h: 1.9 + 0.2 + 0.12 = 2.22 for the locomotive, 0.7 + (3 + 2 + 1)/20 = 1 for the wagons.
    assert number(snapshot, f"mass-{WEST}", "mass_t") == approx((35000 - 200 * 9.22) / 8, abs=0.5)
    assert number(snapshot, f"mass-{WEST}") == 4100
    assert number(snapshot, "starting") == approx(55000 / (28 / 27 + 2) - 200)
    assert number(snapshot, "track-1") == 850 - 800 - 10
    assert "track-2" not in catalogue.by_key(Worksheet(snapshot))


def test_reserves_half_trips_and_dwell():
    snapshot = station(
        general={"local_wagons_per_day": 8},
        fixed_trains=[
            {"number": "2101", "delay_min": 25, "running_reserve_min": 8, "waiting_reserve_min": 10}
        ],
        half_trips=[{"name": "На вытяжку", "length_m": 450, "wagons": 10}],
        dwell=[{"name": "До подачи", "wagon_hours": 40}, {"name": "На фронте", "wagon_hours": 80}],
        clients=[{"name": "А", "loaded": 4, "unloaded": 2}, {"name": "Б", "loaded": 0, "unloaded": 4}],
    )
    assert number(snapshot, "reserve-1") == 25 - 8 - 10
    assert number(snapshot, "half-trip-1") == approx(1.32 + 0.026 * 10)
    assert (number(snapshot, "dwell-1"), number(snapshot, "dwell")) == (40 / 8, 120 / 8)
    assert number(snapshot, "dwell", "per_operation_h") == 15 / (10 / 8)


def test_fronts_and_snow():
    area = {"place": "Путь I", "length_m": 2000, "width_m": 5}
    snapshot = station(
        sidings=[{"owner": "Элеватор", "front_wagons": 4}],
        placements=[{"point": "элеватор", "minutes": 30}],
        handling=[{"point": point, "handling_h": 2.5, "working_h": 12} for point in ("Элеватор", "Склад")],
        clearing=[{**area, "method": "machine"}, {**area, "method": "manual"}],
        snow_resources=[{"name": "Бригада"}, {"name": "СМ-2", "capacity_m3": 340, "cycle_min": 90}],
    )
    assert number(snapshot, "front-1") == 4 * 12 / (2.5 + 0.5)
    assert ["Склад" in gap.label for gap in worked(snapshot, "front-2").gaps] == [True, True]
    assert number(snapshot, "snow-2") == 2000 * 5 * 0.2
    assert number(snapshot, "snow-1") == 4 * 90  # 2000·0.45 / (340·0.85) = 3.1 trips


def test_a_missing_input_is_named_all_the_way_downstream():
    snapshot = station(train={"wagons": None}, traffic=TRAFFIC)
    for name in ("arrival", "period", "available", "carrying"):
        (gap,) = worked(snapshot, f"{name}-{WEST}").gaps
        assert gap.label.lower().startswith(FACT_TABLES["design-train"].column("wagons").label.lower())
        assert gap.href == f"/stations/{ESR}/facts/design-train/#wagons:1"
    assert gap in Map(snapshot).entry("capacity").gaps
    assert number(snapshot, f"crossing-{WEST}") == 2


def test_unknown_equipment_is_a_gap_and_not_a_guess():
    results = Worksheet(station([side(WEST, main_tracks=None, block_system=""), side(EAST)]))
    assert {each.side.esr for each in all_intervals(results)} == {EAST}
    cells = [gap.href.partition("#")[2] for gap in undecided(results)]
    assert cells == ["main_tracks:1", "block_system:1"]
    assert section_capacities(results)[0].available.calculation is None


def test_the_neighbours_intervals_come_from_its_facts_or_else_from_ours(demo):
    def change(owner, key, **cells):
        table = FACT_TABLES[key]
        save_facts(SYSTEM, owner, table, [{"id": row["id"], **cells} for row in table.rows(owner)])

    def crossing_at_neighbour():
        return worked(snapshot_of(demo), "period-148621")

    neighbour = Station.objects.get(esr="148621")
    change(neighbour, "general", switch_control="manual")
    source = crossing_at_neighbour().sources["crossing_b_min"]
    assert (source.value, source.origin) == (4, "расчет по данным станции Некраши")  # 0.9 + 3, rounded up

    change(neighbour, "general", switch_control="")
    assert "#neighbour_crossing_min" in crossing_at_neighbour().gaps[0].href
    change(demo, "approaches", neighbour_crossing_min=9, neighbour_arrival_min=11)
    assert crossing_at_neighbour().sources["crossing_b_min"].value == 9


def cells(column):
    if column.is_number:
        ends = st.sampled_from([column.least, column.most])
        inside = st.decimals(column.least, column.most, places=0 if column.kind == "whole" else 3)
        values = (ends | inside).map(lambda value: plain_cell(parse_cell(column, str(value))))
    else:
        samples = {
            "flag": [True, False],
            "date": ["2000-01-01", "2099-12-31"],
            "time": ["00:00", "23:59"],
            "choice": list(column.choices),
            "station": [{"esr": esr, "name": name} for esr, name in NAMES.items()],
        }
        values = st.sampled_from(samples.get(column.kind, ["1", "Склад", "<b>, {"]))
    blank = "" if column.kind in ("text", "choice") else None
    return (
        values
        if column.required
        else st.integers(0, 11).flatmap(lambda n: values if n < 11 else st.just(blank))
    )


def rows_of(*keys):
    columns = [column for key in keys for column in FACT_TABLES[key].columns if not column.frozen]
    return st.fixed_dictionaries({column.name: cells(column) for column in columns})


any_sides = st.lists(rows_of("block-sections", "approaches"), max_size=3).map(
    lambda rows: [side(esr, **row) for esr, row in zip(NAMES, rows, strict=False)]
)
any_overrides = st.lists(
    st.tuples(st.sampled_from(list(NORMS)), st.sampled_from(["least", "most"])), max_size=4
).map(
    lambda ends: [
        {"key": key, "value": float(getattr(NORMS[key], end)), "reason": "Опыт"} for key, end in ends
    ]
)
OTHER_TABLES = [
    key for key in FACT_TABLES if key not in ("general", "design-train", "block-sections", "approaches")
]


@seeded
@given(
    any_sides,
    rows_of("general"),
    rows_of("design-train"),
    st.sets(st.sampled_from([key for key in OTHER_TABLES if FACT_TABLES[key].may_be_absent])),
    any_overrides,
    st.fixed_dictionaries({key: st.lists(rows_of(key), max_size=2) for key in OTHER_TABLES}),
)
def test_any_facts_give_a_map_in_which_each_result_is_a_number_or_a_gap(
    sides, general, train, absent, overrides, tables
):
    composed = Map(station(sides, general, train, absent, overrides, **tables))
    assert all(finding.href.startswith("/") for finding in findings(composed, date(2026, 1, 1)))
    for each in catalogue.by_key(composed.sheet).values():
        assert bool(each.calculation) != bool(each.gaps)
        assert all(gap.label and gap.href for gap in each.gaps)


@seeded
@given(any_sides, rows_of("general"), st.integers(1, 100), st.integers(1, 100))
def test_a_longer_train_never_shortens_an_interval_or_raises_capacity(sides, general, wagons, more):
    short, long = (Worksheet(station(sides, general, {"wagons": count})) for count in (wagons, wagons + more))
    pairs = [(a.worked, b.worked) for a, b in zip(all_intervals(short), all_intervals(long), strict=True)]
    pairs += [
        (b.available, a.available)
        for a, b in zip(section_capacities(short), section_capacities(long), strict=True)
    ]
    for less, greater in pairs:
        if isinstance(less.value, Known) and isinstance(greater.value, Known):
            assert less.value.value <= greater.value.value
