"""Forecasts on Слуцк – Осиповичи I, whose odd trains leave Осиповичи I."""

from datetime import date, time

import pytest

from stations.errors import InvalidRows, Stale
from stations.models import Line
from techmap.forecasts import actions
from techmap.forecasts.request_builder import file_of
from techmap.graphs import actions as graphs
from techmap.graphs.problems import Incomplete
from techmap.timetable import corrections, forecasting

FREIGHT = {"category": "freight"}


@pytest.fixture
def forecast(demo, actor):
    """For Monday 21 December from 0:30. Passenger train 603 leaves at 1:00, and path 2001 at 2:00."""
    line, service = Line.objects.get(code="13-099"), actor("service")
    trains = [
        {"number": "603", "category": "passenger", "length_m": 200},
        {"number": "2001", "ready": "2:00", **FREIGHT},
    ]
    calls = [
        {"number": "603", "station": "Осиповичи I", "departure": "1:00"},
        {"number": "603", "station": "Деревцы", "arrival": "1:10"},
    ]
    graphs.save_table(service, line, "trains", trains)
    graphs.save_table(service, line, "calls", calls)
    graphs.build(service, line)
    graphs.publish(service, line)
    return actions.create(actor("dispatcher"), line, date=date(2026, 12, 21), start=time(0, 30))


@pytest.fixture
def save(forecast, actor):
    return lambda key, *rows: actions.save_table(actor("dispatcher"), forecast, key, rows)


def test_typed_times_are_placed_around_midnight(forecast, save):
    save(
        "trains",
        {"number": "2012", "on_line": True, **FREIGHT},
        {"number": "2014", "on_line": True, "ready": "0.50", **FREIGHT},
        {"number": "2001", "fixed": True, "late_min": 15, **FREIGHT},
    )
    save(
        "calls",
        {"number": "2012", "station": "Некраши", "departure": "23-55"},
        {"number": "2012", "station": "Уречье", "arrival": "0:20"},
        {"number": "2014", "station": "Фаличи", "arrival": "23:50"},
    )
    save("windows", {"section": "Некраши – Новодворцы", "start": "22:00", "end": "1:30"})
    file = file_of(forecast)
    trains = {train["number"]: train for train in file["trains"]}
    assert (trains["2012"]["from"], trains["2012"]["past"]) == ("Некраши", [[None, -5], [20, None]])
    assert (trains["2014"]["standing_since"], trains["2014"]["ready"]) == (-10, 50)
    assert (trains["2001"]["times"][0], trains["2001"]["late_min"], file["paths"]) == ([None, 120], 15, [])
    assert file["windows"] == [{"section": 7, "from": 0, "to": 90, "track": None}]
    assert file["stations"][6]["platform_m"] > 0


def test_a_passenger_train_keeps_its_days(forecast, save, actor):
    for days, runs in (("сб–пн", True), ("вт, 3", False)):
        save("calendar", {"number": "603", "weekdays": days})
        actions.build(actor("dispatcher"), forecast)
        assert ("603" in actions.current(forecast).graph.paths) == runs
    with pytest.raises(InvalidRows):
        save("calendar", {"number": "603", "weekdays": "будни"})


def test_the_chosen_scheme_is_used_and_explained(forecast, save, actor, signed_in):
    save("trains", {"number": "2003", "ready": "1:40", **FREIGHT})
    client, address = signed_in("dispatcher"), forecast.get_absolute_url()
    page = client.post(f"{address}build/", {"revision": 0}, follow=True).text
    assert "Привязка к ниткам: поездов – 1, ниток – 1, занятость 100 %, это больше 70 %" in page
    settings = {"date": "2026-12-21", "start": "0.30", "period_min": 180, "scheme": "free"}
    assert "нужно построить заново" in client.post(f"{address}settings/", settings, follow=True).text
    page = client.post(f"{address}build/", {"revision": 1}, follow=True).text
    assert "Свободная прокладка по выбору диспетчера" in page
    assert ">−20<" in page  # it leaves at 1:40, and its path at 2:00


def test_missing_data_is_named(forecast, save, actor):
    save("trains", {"number": "2003", **FREIGHT}, {"number": "2005", "fixed": True, **FREIGHT})
    with pytest.raises(Incomplete, match=r"2003: время готовности.*2005: в нормативном графике нет нитки"):
        actions.build(actor("dispatcher"), forecast)


def test_corrections_through_the_api_are_archived_and_undone(forecast, save, actor, signed_in):
    save("trains", {"number": "2003", "ready": "1:40", **FREIGHT})
    client, address = signed_in("dispatcher"), f"/api/v1/forecasts/{forecast.pk}/"

    def post(route, **body):
        return client.post(f"{address}{route}/", body, content_type="application/json")

    built, shift = post("graph").json(), {"kind": "shift", "train": "2003", "by_min": 7}
    post("corrections", revision=1, correction=shift)
    assert post("corrections", revision=1, correction=shift).status_code == 412
    refused = post("corrections", revision=2, correction=shift | {"train": "603"})
    assert (refused.status_code, refused.json()["errors"][0]["field"]) == (400, "correction.train")
    file = post("corrections", revision=2, correction=shift).json()["file"]
    forecast.refresh_from_db()
    assert actions.current(forecast).graph.paths["2003"][0] == (None, 120 + 7 + 7)
    made = forecasting.make(forecasting.read(file))
    assert corrections.replay(made, file["corrections"]).graph == actions.current(forecast).graph

    assert post("undo", revision=3).json()["file"]["corrections"] == [shift]
    assert post("undo", revision=4, everything=True).json()["report"] == built["report"]
    assert post("undo", revision=5).status_code == 409
    post("corrections", revision=5, correction=shift)
    with pytest.raises(Stale):
        actions.build(actor("service"), forecast, 5)
    actions.build(actor("service"), forecast, 6)
    archive = client.get(f"{address}corrections/").json()["results"]
    assert [(each["user"], each["state"], each["ended_by"]) for each in archive] == [
        ("dispatcher", "undone", "dispatcher"),
        ("dispatcher", "undone", "dispatcher"),
        ("dispatcher", "rebuilt", "service"),
    ]


def test_the_table_of_times_and_a_stop_reach_the_path(forecast, save, actor, signed_in):
    save("trains", {"number": "2003", "ready": "1:40", "destination": "Дараганово", **FREIGHT})
    actions.build(actor("dispatcher"), forecast)
    client, address = signed_in("dispatcher"), f"{forecast.get_absolute_url()}correct/"
    typed = {"departure-0": "3.05", "departure-1": "3-20", "arrival-2": "3:40"}
    client.post(address, {"revision": 1, "kind": "times", "train": "2003", **typed})
    forecast.refresh_from_db()
    assert actions.current(forecast).graph.paths["2003"] == ((None, 185), (200, 200), (220, None))
    client.post(address, {"revision": 2, "kind": "stop", "train": "2003", "station": 1, "by_min": 6})
    forecast.refresh_from_db()
    came, left = actions.current(forecast).graph.paths["2003"][1]
    assert left - came == 6
