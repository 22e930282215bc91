"""Train 2001 leaves А at 10:30, passes Б at 10:41 and comes to В at 10:52. The forecast begins at 10:00."""

import json
from copy import deepcopy
from random import Random

import pytest

from techmap.timetable import forecasting
from techmap.timetable.corrections import KINDS, apply, describe, replay
from techmap.timetable.rules import conflicts
from techmap.timetable.values import TimetableError
from tests.timetable.forecasts import made, passenger, random_file
from tests.timetable.small_lines import stopping, through, train


@pytest.fixture(scope="module")
def forecast():
    under_way = train(2003, 590, past=[[None, 595]])
    return made(
        train(2001, 630), under_way, passenger(6002, 700), train(2005, 600, special=True, stops={"Б": 5})
    )


def change(kind, number="2001", **keys):
    return {"kind": kind, "train": number} | keys


def stop(minutes, **keys):
    return change("stop", station="Б", minutes=minutes, **keys)


@pytest.mark.parametrize(
    ("corrections", "times"),
    [
        ([change("shift", by_min=7)], through(637)),
        ([change("run_forward", section=0, minutes=15)], ((None, 630), (645, 645), (656, None))),
        ([change("run_backward", section=1, minutes=15)], ((None, 626), (637, 637), (652, None))),
        ([change("adjacent", station="Б", by_min=-2)], ((None, 630), (639, 639), (652, None))),
        ([stop(5)], stopping(630, 5)),
        ([stop(5), stop(9)], stopping(630, 9)),
        ([stop(5), stop(0)], through(630)),
        ([stop(5, backward=True)], stopping(623, 5)),
        ([stop(5), stop(0, backward=True)], through(637)),
        ([change("times", times=[[None, 631], [643, 650], [662, None]])], stopping(631, 7)),
    ],
)
def test_changing_a_path(forecast, corrections, times):
    assert replay(forecast, corrections).graph.paths == forecast.graph.paths | {"2001": times}


def test_sections_are_numbered_along_the_line_for_an_even_train():
    corrected = apply(made(train(2002, 630)), change("run_forward", 2002, section=0, minutes=15))
    assert corrected.graph.paths["2002"] == ((None, 630), (641, 641), (656, None))


@pytest.mark.parametrize(
    ("correction", "rules"),
    [
        (change("run_forward", section=0, minutes=15), set()),
        (change("run_forward", section=0, minutes=10), {"running"}),
        (change("shift", by_min=-1), {"ready"}),
        (change("shift", by_min=70), {"crossing"}),
    ],
)
def test_conflicts_are_marked(forecast, correction, rules):
    assert {found.rule for found in conflicts(apply(forecast, correction).graph)} == rules


def test_adding_a_train(forecast):
    """2001 comes to В at 10:52, so the first free minute to leave it is 10:53."""
    plain, avoiding = (apply(forecast, change("add", train(2002, 645), avoid=each)) for each in (False, True))
    assert plain.graph.paths["2002"] == through(645) and conflicts(plain.graph)
    assert avoiding.graph.paths == forecast.graph.paths | {"2002": through(653)}
    assert conflicts(avoiding.graph) == []


def test_deleting_leaves_the_others_alone(forecast):
    paths = apply(forecast, change("delete")).graph.paths
    assert paths == {number: times for number, times in forecast.graph.paths.items() if number != "2001"}
    assert apply(forecast, change("delete", "2005")).graph.unplaced == ()


def test_a_hidden_train_is_not_drawn_but_still_conflicts(forecast):
    hidden = replay(forecast, [change("shift", by_min=70), change("hide", "6002")])
    assert 'data-train="6002"' not in forecasting.draw(hidden).svg and conflicts(hidden.graph)
    assert 'data-train="6002"' in forecasting.draw(apply(hidden, change("show", "6002"))).svg


def test_a_train_under_way_can_be_held_ahead(forecast):
    held = apply(forecast, change("stop", "2003", station="Б", minutes=3))
    assert held.graph.paths["2003"] == stopping(595, 3)


def test_an_unplaced_train_can_be_given_times(forecast):
    graph = apply(forecast, change("times", "2005", times=stopping(740, 5))).graph
    assert (graph.unplaced, [found.rule for found in conflicts(graph)]) == ((), ["special"])


def test_words_for_the_archive(forecast):
    assert describe(forecast, change("shift", by_min=-4)) == "Поезд 2001: нитка перенесена на 4 мин раньше"


@pytest.mark.parametrize(
    ("correction", "key", "cause"),
    [
        (change("adjacent", station="Б", by_min=11), "", "Б – В прибытие оказывается не позже"),
        (change("times", times=[[None, 630], [645, 641], [652, None]]), ".times[1][1]", "раньше прибытия"),
        (change("shift", "6002", by_min=1), ".train", "пассажирского"),
        (change("delete", "6002"), ".train", "пассажирского"),
        (change("shift", "2003", by_min=10), "", "09:55 на станции А уже прошло"),
        (change("shift", by_min=-31), "", "09:59 на станции А уже прошло"),
        (change("shift", by_min=20, now=635), "", "10:30 на станции А уже прошло"),
        (change("delete", "2003"), ".train", "уже отправился"),
        (change("shift", by_min=600), "", "увеличьте период"),
        (change("shift", "2005", by_min=1), ".train", "нет нитки"),
        (change("shift", "9", by_min=1), ".train", "нет поезда 9"),
        (change("stop", station="А", minutes=1), ".station", "не промежуточная"),
        (change("shift"), ".by_min", "не указан"),
        (change("add", train(2001, 700)), ".train.number", "уже есть"),
        (change("add", train(2007, 599)), ".train.ready", "уже прошло"),
        (
            change("add", train(2007, 700, length_m=900, stops={"Б": 5}), avoid=True),
            ".train",
            "полезная длина",
        ),
        ([], "", "ожидается объект"),
    ],
)
def test_the_impossible_is_refused(forecast, correction, key, cause):
    with pytest.raises(TimetableError, match=cause) as error:
        replay(forecast, [correction])
    assert error.value.path == f"corrections[0]{key}"


def random_correction(random, forecast):
    problem, kind = forecast.graph.problem, random.choice(list(KINDS))
    if kind == "add" or not problem.trains:
        ready = forecast.request.settings.start + random.randrange(180)
        return change("add", train(random.randrange(4000, 4100), ready), avoid=random.random() < 0.5)
    number = random.choice(problem.trains).number
    values = {
        "times": [
            [minute and minute + 3 for minute in call] for call in forecast.graph.paths.get(number, ())
        ],
        "by_min": random.randint(-15, 30),
        "section": random.randrange(len(problem.sections)),
        "station": random.choice(problem.stations).name,
        "minutes": random.randrange(25),
        "backward": random.random() < 0.5,
    }
    return change(kind, number, **{key: values[key] for key in " ".join(KINDS[kind]).split()})


@pytest.mark.parametrize("seed", range(12))
def test_any_run_of_corrections_undoes_to_the_original(seed):
    random, request = Random(seed), forecasting.read(random_file(seed, "bind" if seed % 4 < 2 else "free"))
    original = state = forecasting.make(request)
    archive, states = [], [deepcopy(original)]
    while len(archive) < 10:
        correction = random_correction(random, state)
        try:
            state = apply(state, correction)
        except TimetableError:
            continue
        if correction.get("avoid"):
            assert all(correction["train"]["number"] not in found.trains for found in conflicts(state.graph))
        archive.append(correction)
        states.append(deepcopy(state))
    archive = json.loads(json.dumps(archive))
    for kept in range(len(archive), -1, -1):
        assert replay(original, archive[:kept]) == states[kept]
