"""Every expected time is worked out by hand: on the small line a run is 10 minutes, a start or a stop 1."""

import json

import pytest

from techmap.timetable import forecasting
from techmap.timetable.building import build
from techmap.timetable.forecasting.times import arrival, departure, minutes
from techmap.timetable.rules import conflicts
from tests.timetable.forecasts import MONDAY, file, made, passenger, path, random_file
from tests.timetable.small_lines import period, problem, stopping, through, train

BIND = {"scheme": "bind"}
TABLE = {"run_table": {"2ТЭ10": [[3000, 8, 9], [5000, 12, 13]]}}


def taken(forecast):
    return {number: slot.number for number, slot in forecast.bound.items()}


def row(forecast, number):
    return next(each for each in forecasting.report(forecast)["trains"] if each["number"] == number)


def broken(forecast):
    return [(found.rule, *found.trains) for found in conflicts(forecast.graph)]


@pytest.mark.parametrize(
    ("calendar", "settings", "runs"),
    [
        ({}, {}, True),
        ({"season": "winter"}, {}, True),
        ({"season": "summer"}, {}, False),
        ({"season": "summer"}, {"date": "2026-08-31"}, True),
        ({"season": "summer"}, {"date": "2026-09-15", "summer": ["05-25", "09-30"]}, True),
        ({"days": "odd"}, {}, True),
        ({"days": "even"}, {}, False),
        ({"weekdays": [1, 5]}, {}, True),
        ({"weekdays": [6, 7]}, {}, False),
        ({"weekdays": [1], "days": "even"}, {}, False),
        ({"dates": [MONDAY]}, {}, True),
        ({"dates": ["2026-12-25"]}, {}, False),
    ],
)
def test_a_passenger_train_runs_by_its_calendar(calendar, settings, runs):
    assert ("6001" in made(passenger(6001, 620, calendar=calendar), settings=settings).graph.paths) == runs


@pytest.mark.parametrize(("days", "leaves"), [("even", 6), ("odd", 0)])
def test_a_train_that_left_yesterday_counts_by_yesterdays_date(days, leaves):
    """It left at 23:55 on the 20th and is off А – Б at 00:02, which holds the next one until 00:06."""
    forecast = made(passenger(6001, 1435, calendar={"days": days}), train(2001), settings={"from": 0})
    assert forecast.graph.paths["2001"] == through(leaves)


def test_a_daily_train_that_comes_twice_is_told_apart():
    paths = made(passenger(6001, 620), settings={"period_min": 1500}).graph.paths
    assert {number: departure(times) for number, times in paths.items()} == {
        "6001": 620,
        "6001 (22.12)": 2060,
    }


def test_no_train_leaves_before_the_forecast_or_its_readiness():
    paths = made(train(2001, 500), train(2003, 700)).graph.paths
    assert paths == {"2001": through(600), "2003": through(700)}


def test_a_train_on_the_line_since_before_midnight():
    forecast = made(train(2001, -5, past=[[None, -5]]), settings={"from": 0}, section={"tracks": 2})
    assert forecast.graph.paths["2001"] == through(-5)


@pytest.mark.parametrize(("trains", "scheme"), [(7, "free"), (8, "bind")])
def test_more_than_70_percent_binds(trains, scheme):
    paths = [path(1001 + 2 * at, 600 + 17 * at) for at in range(10)]
    listed = [train(2001 + 2 * at, 600 + 15 * at) for at in range(trains)]
    about = forecasting.report(made(*listed, paths=paths))["forecast"]
    assert (about["scheme"], about["use_percent"], about["to"]) == (scheme, trains * 10, 780)


def test_the_user_chooses_the_scheme():
    keys = {"paths": [path(1001, 630)]}
    assert made(train(2001, 600), **keys).graph.paths["2001"] == through(630)
    assert made(train(2001, 600), settings={"scheme": "free"}, **keys).graph.paths["2001"] == through(600)


def test_binding_goes_by_priority_then_to_a_lower_class_then_beyond_the_period():
    paths = [
        path(1001, 590, 1),
        path(1003, 610, 2),
        path(1005, 640, 1),
        path(1007, 700, 2),
        path(1009, 800, 2),
    ]
    trains = [train(2005, 600, priority=2), train(2007, 601, priority=2)]
    forecast = made(*trains, train(2001, 602, priority=1), train(2003, 603, priority=1), paths=paths)
    assert taken(forecast) == {"2001": "1005", "2003": "1003", "2005": "1007", "2007": "1009"}
    assert [row(forecast, number)["beyond_period"] for number in ("2005", "2007")] == [False, True]


def test_a_train_takes_no_path_of_a_higher_class_and_may_leave_as_it_is_ready():
    forecast = made(
        train(2001, 640, priority=9), paths=[path(1001, 650, 1), path(1003, 640, 2)], settings=BIND
    )
    assert taken(forecast) == {"2001": "1003"}
    later = made(train(2001, 641, priority=9), paths=[path(1001, 650, 1), path(1003, 640, 2)], settings=BIND)
    assert later.graph.paths["2001"] == through(640 + 1440)


SLOW = ((None, 680), (694, 694), (708, None))


@pytest.mark.parametrize(
    ("own", "keys"),
    [
        ({}, {"windows": [period(615, 625)]}),
        ({}, {"warnings": [period(600, 630, extra_min=2)]}),
        ({"length_m": 900}, {}),
        ({"special": True}, {}),
        ({"mass_t": 4000, "series": "2ТЭ10"}, {"section": TABLE}),
    ],
    ids=["window", "warning", "long", "special", "heavy"],
)
def test_a_train_is_bound_only_to_a_path_that_it_can_keep(own, keys):
    paths = [path(1001, 0, times=stopping(610, 5)), path(1003, 0, times=SLOW)]
    assert taken(made(train(2001, 600), paths=paths, settings=BIND)) == {"2001": "1001"}
    forecast = made(train(2001, 600, **own), paths=paths, settings=BIND, **keys)
    assert (forecast.graph.paths["2001"], broken(forecast)) == (SLOW, [])
    shown = row(forecast, "2001")
    assert (shown["normative_path"], shown["path"]) == ("1001", "1003")
    assert (shown["departure_deviation_min"], shown["arrival_deviation_min"]) == (680 - 610, 708 - 639)


def test_a_path_that_a_fixed_train_holds_is_not_free():
    trains = [train(1501, 610, times=through(610)), train(2001, 600)]
    assert taken(made(*trains, paths=[path(1001, 610), path(1003, 650)], settings=BIND)) == {"2001": "1003"}


def test_trains_on_the_line_keep_or_join_a_path():
    paths = [path(1001, 595), path(1002, 0, times=stopping(620, 10))]
    trains = [train(2001, 590, past=[[None, 595]]), train(2002, 550, past=[[None, 560], [572, None]])]
    forecast = made(*trains, paths=paths, settings=BIND)
    assert taken(forecast) == {"2001": "1001", "2002": "1002"}
    assert forecast.graph.paths["2002"] == ((None, 560), (572, 642), (654, None))


def test_a_train_from_a_station_where_the_path_runs_through_starts_earlier():
    forecast = made(train(2001, 600, **{"from": "Б"}), paths=[path(1001, 610)], settings=BIND)
    assert forecast.graph.paths["2001"] == ((None, 620), (632, None))


def test_a_train_that_no_path_suits_is_named_with_the_cause():
    forecast = made(
        train(2001, 600, length_m=900), train(2002, 600), paths=[path(1001, 0, times=stopping(610, 5))]
    )
    long, even = forecast.graph.unplaced
    assert "1001 в 10:10" in long.reason and "длиннее полезной длины" in long.reason
    assert "Нет свободной нитки" in even.reason


@pytest.mark.parametrize("scheme", ["bind", "free"])
def test_a_window_does_not_move_a_passenger_train(scheme):
    keys = {"windows": [period(600, 700)], "paths": [path(1001, 720)], "settings": {"scheme": scheme}}
    forecast = made(passenger(6001, 620), **keys)
    assert (departure(forecast.graph.paths["6001"]), broken(forecast)) == (620, [("window", "6001")])


def test_with_one_track_closed_the_section_is_single():
    """2002 is on А – Б until 10:22, so 2001 enters at 10:23."""
    trains = [train(2002, 600, priority=1), train(2001, 610, priority=2)]
    assert made(*trains, section={"tracks": 2}).graph.paths["2001"] == through(610)
    closed = made(*trains, section={"tracks": 2}, windows=[period(600, 700, track="odd")])
    assert closed.graph.paths["2001"] == through(623)


@pytest.mark.parametrize(("number", "mass_t", "run"), [(2001, 3000, 8), (2002, 2000, 9), (2001, 3001, 12)])
def test_running_times_follow_the_table_and_the_warnings(number, mass_t, run):
    keys = {"section": TABLE, "warnings": [period(600, 700, extra_min=3)]}
    forecast = made(train(number, 600, mass_t=mass_t, series="2ТЭ10"), **keys)
    assert arrival(forecast.graph.paths[str(number)]) == 600 + 1 + 2 * run + 3 + 1


@pytest.mark.parametrize(
    ("own", "cause"),
    [
        ({"mass_t": 3000}, "Не указана серия"),
        ({"series": "2ТЭ10"}, "Не указана масса"),
        ({"mass_t": 3000, "series": "ВЛ80"}, "А – Б нет серии ВЛ80"),
        ({"mass_t": 5001, "series": "2ТЭ10"}, "наибольшая масса для серии 2ТЭ10"),
    ],
)
def test_missing_data_is_named(own, cause):
    forecast = made(train(2001, 600, **own), train(2003, 590, past=[[None, 595]], **own), section=TABLE)
    assert [(each.number, cause in each.reason) for each in forecast.graph.unplaced] == [("2001", True)]
    assert forecast.graph.paths == {"2003": through(595)} and cause in forecast.notes[0]


@pytest.mark.parametrize(("length_m", "extra"), [(850, 0), (1850, 1), (1851, 2)])
def test_intervals_follow_the_length(length_m, extra):
    """At 60 km/h each 1000 m over the norm takes a minute. The first is off А – Б at 10:11."""
    forecast = made(train(2001, 600, length_m=length_m, priority=1), train(2003, 600, priority=2))
    assert arrival(forecast.graph.paths["2003"]) == 615 + extra + 22


@pytest.mark.parametrize(
    ("own", "times"),
    [({}, stopping(600, 5)), ({"length_m": 900}, through(628)), ({"special": True}, through(628))],
)
def test_a_long_or_special_train_does_not_stop_to_cross(own, times):
    """The fixed train passes Б at 10:16 and comes to А at 10:27."""
    assert made(train(2001, 600, **own), train(1502, 605, times=through(605))).graph.paths["2001"] == times


@pytest.mark.parametrize(("platform_m", "found"), [(200, []), (199, [("platform", "6001")])])
def test_a_passenger_stop_needs_a_platform(platform_m, found):
    times = [[None, 620], [628, 630], [638, None]]
    assert broken(made(passenger(6001, 620, times=times), station={"platform_m": platform_m})) == found


@pytest.mark.parametrize(
    ("keys", "available"),
    [
        ({}, 15),  # 360 / (10 + 10 + 2 crossings + 2 starts)
        ({"windows": [period(600, 720)]}, 10),
        ({"warnings": [period(600, 720, extra_min=3)]}, 14),  # 120 / 30 + 240 / 24
        ({"section": {"tracks": 2, "block": "auto"}, "windows": [period(600, 720, track="odd")]}, 29),
        ({"windows": [period(600, 936)]}, 1),
    ],
)
def test_capacity_for_each_six_hours(keys, available):
    trains = [train(2001, 600), train(2003, 700), train(2002, 610), passenger(6001, 940), train(2005, 1000)]
    first, second = forecasting.report(made(*trains, settings={"period_min": 720}, **keys))["capacity"]
    assert (first["name"], first["required_pairs"], first["available_pairs"]) == ("А – Б", 3.3, available)
    assert bool(first["shortage"]) == (available == 1)
    assert (second["from"], second["to"], second["required_pairs"]) == (960, 1320, 1)


#: Ready at 10:05. It has 2 spare minutes in each run and 6 in its stop, and waits 5 to leave.
ROOMY = {"times": [[None, 610], [624, 634], [648, None]], "stops": {"Б": 4}, "service_reserve_min": 3}


@pytest.mark.parametrize(
    ("late", "on_line", "at_station", "residual", "leaves"),
    [
        ({"late_min": 8}, 0, 8, 0, 610),
        ({"late_min": 18}, 10, 8, 0, 620),
        ({"late_min": 25}, 10, 8, 7, 627),
    ],
)
def test_reserves_absorb_a_delay(late, on_line, at_station, residual, leaves):
    forecast = made(train(1501, 605, **ROOMY, **late))
    (found,) = forecasting.report(forecast)["recoveries"]
    assert (found["absorbed_on_line_min"], found["absorbed_at_station_min"]) == (on_line, at_station)
    assert (found["residual_min"], found["forecast_min"]) == (residual, residual)
    assert departure(forecast.graph.paths["1501"]) == leaves


def test_a_train_under_way_has_only_the_reserves_ahead():
    """It came to Б 16 late. The stop has 6 to spare and the last run 2, and the end station 3."""
    forecast = made(train(1501, 605, **ROOMY, past=[[None, 628], [640, None]]), settings={"from": 640})
    (found,) = forecasting.report(forecast)["recoveries"]
    keys = ("delay_min", "absorbed_on_line_min", "absorbed_at_station_min", "residual_min", "forecast_min")
    assert [found[key] for key in keys] == [16, 8, 3, 5, 8]


def test_a_daily_graph_gives_the_paths_and_the_fixed_trains():
    daily = problem(
        passenger(6001, 620), train(2001, 700, priority=2), windows=[period(1400, 1500)], cyclic=True
    )
    data = forecasting.from_daily(build(daily))
    assert [each["number"] for each in data["trains"]] == ["6001"]
    assert data["paths"] == json.loads(json.dumps([path(2001, 700, 2)]))
    assert data["windows"][:2] == [period(0, 60), period(1400, 1500)]


@pytest.mark.parametrize(("period_min", "shaded"), [(180, False), (150, True)])
def test_the_time_outside_the_period_is_shaded(period_min, shaded):
    assert (
        "вне периода прогноза" in forecasting.draw(made(settings={"period_min": period_min})).svg
    ) == shaded


def test_the_drawing_lies_over_the_normative_graph():
    svg = forecasting.draw(
        made(passenger(6001, 620), windows=[period(600, 700)], paths=[path(1001, 720)])
    ).svg
    for mark in ('data-under="1001', 'data-train="6001"', 'data-conflict="window"', 'data-end-min="780"'):
        assert mark in svg


@pytest.mark.parametrize(
    ("data", "key"),
    [
        (file(settings={"date": "2026-02-30"}), "forecast.date"),
        (file(settings={"scheme": "bind"}), "paths"),
        (file(settings={"summer": ["09-01", "06-01"]}), "forecast.summer"),
        (file(settings={"removal": {"fast": 2}}), "forecast.removal.fast"),
        (file(cyclic=True), "cyclic"),
        (file(train(2001, mass=1)), "trains[0].mass"),
        (file(train(2001, late_min=5)), "trains[0].late_min"),
        (file(train(2001), train(2001)), "trains[1].number"),
        (file(passenger(6001, 0, late_min=5)), "trains[0].late_min"),
        (file(passenger(6001, 0, calendar={"weekdays": [8]})), "trains[0].calendar.weekdays[0]"),
        (file(paths=[path(1001, 0, times=[[None, 5], [4, 6], [9, None]])]), "paths[0].times[1][0]"),
        (file(section={"run_table": {"М62": [[2, 9, 9], [1, 9, 9]]}}), "sections[0].run_table.М62[1][0]"),
    ],
)
def test_an_error_carries_the_keys_path(data, key):
    with pytest.raises(ValueError) as error:
        forecasting.read(data)
    assert error.value.path == key


@pytest.mark.parametrize("scheme", ["bind", "free"])
@pytest.mark.parametrize("seed", [*range(24), 59])
def test_no_forecast_breaks_a_rule(seed, scheme):
    """Only what was given may conflict: fixed trains, the past, and a track held until `ready`."""
    request = forecasting.read(random_file(seed, scheme))
    forecast = forecasting.make(request)
    given = {entry.train.number: entry.train for entry in request.entries}
    for found in conflicts(forecast.graph):
        for number in set(found.trains) - forecast.scheduled:
            own = given[number]
            held = max(own.ready, request.settings.start) if found.rule == "tracks" else -1440
            assert own.on_line and found.at <= max([held, *minutes(own.past)]) + 15, found.text
    unplaced = {each.number for each in forecast.graph.unplaced}
    for number, own in given.items():
        times = forecast.graph.paths.get(number)
        if own.times is None:
            assert (times is None) == (number in unplaced)
            assert not times or own.past or departure(times) >= max(own.ready, request.settings.start)
        elif times:
            assert (departure(times) - departure(own.times)) % 1440 == 0
            assert arrival(times) - departure(times) == arrival(own.times) - departure(own.times)
    assert json.loads(json.dumps(forecasting.report(forecast))) == forecasting.report(forecast)
