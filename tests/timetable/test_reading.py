import json
from functools import reduce
from operator import getitem

import pytest

from techmap.timetable.reading import TimetableError, read, write
from tests.timetable.random_lines import wild_line
from tests.timetable.small_lines import file, period, train

ABSENT = object()


def changed(data, keys, value):
    data = json.loads(json.dumps(data))
    holder = reduce(getitem, keys[:-1], data)
    if value is ABSENT:
        del holder[keys[-1]]
    else:
        holder[keys[-1]] = value
    return data


def test_what_is_written_reads_the_same():
    for seed in range(50):
        problem = read(wild_line(seed) | {"turnround_min": seed})
        assert read(json.loads(json.dumps(write(problem)))) == problem


def test_a_file_without_optional_keys_is_written_as_it_was():
    assert write(read(file(train(1)))) == file(train(1))


@pytest.mark.parametrize(
    ("keys", "value", "path", "message"),
    [
        (["norms"], ABSENT, "norms", "не указан обязательный ключ"),
        (["windws"], [], "windws", "имеется в виду «windows»"),
        (["cyclic"], 1, "cyclic", "true или false"),
        (["sections"], [], "sections", "должно быть равно 2, указано 0"),
        (["trains"], [train(1)] * 1001, "trains", "от 0 до 1000"),
        (["stations", 1, "km"], float("nan"), "stations[1].km", "ожидается число от"),
        (["stations", 2, "km"], 10, "stations[2].km", "больше, чем у предыдущей"),
        (["stations", 2, "name"], "А", "stations[2].name", "уже есть в stations[0]"),
        (["stations", 1, "name"], "Б\0", "stations[1].name", "непечатаемые"),
        (["stations", 1, "tracks"], ABSENT, "stations[1].tracks", "не указан"),
        (["sections", 0, "tracks"], True, "sections[0].tracks", "ожидается число"),
        (["sections", 0, "block"], "полу", "sections[0].block", "«semi» или «auto»"),
        (["sections", 1, "run_min", "freight"], ABSENT, "trains[0].category", "sections[1].run_min"),
        (["trains", 1, "number"], "1", "trains[1].number", "уже есть в trains[0]"),
        (["trains", 1, "ready"], 1.5, "trains[1].ready", "целое"),
        (["trains", 1, "stops"], {"Уречье": 5}, "trains[1].stops.Уречье", "нет станции"),
        (["trains", 1, "stops"], {"А": 5}, "trains[1].stops.А", "промежуточной"),
        (["trains", 0, "to"], "А", "trains[0].to", "по ходу поезда"),
        (["trains", 0, "standing_since"], 5, "trains[0].standing_since", "не позже готовности"),
        (
            ["trains", 0, "times"],
            [[None, 1430], [2, 2], [13, None]],
            "trains[0].times[1][0]",
            "прибавляют 1440",
        ),
        (["trains", 0, "times"], [[None, 0], [12, None], [24, None]], "trains[0].times[1][1]", "число"),
        (["trains", 0, "times"], [[None, 0], [11, 11], [22, 23]], "trains[0].times[2][1]", "null"),
        (["windows"], [period(5, 5)], "windows[0].to", "позже начала"),
        (["windows"], [period(0, 5, 2)], "windows[0].section", "от 0 до 1"),
        (["windows"], [period(0, 5, track="odd")], "windows[0].track", "двухпутном"),
    ],
)
def test_a_wrong_key_is_named(keys, value, path, message):
    with pytest.raises(TimetableError) as refusal:
        read(changed(file(train(1), train(2)), keys, value))
    assert refusal.value.path == path and message in refusal.value.message
    assert str(refusal.value).startswith(f"{path}: ")


def every_key(data, keys=()):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield (*keys, key)
        if isinstance(value, dict | list):
            yield from every_key(value, (*keys, key))


@pytest.mark.parametrize("value", [float("inf"), 10**400, "", [[[]]], {"\ud800": []}], ids=range(5))
def test_nonsense_is_refused_at_any_key(value):
    fixed = train(1, times=[[None, 0], [11, 11], [22, None]], stops={"Б": 1})
    data = file(fixed, train(2, past=[[None, 0]], run_min=[5, None]), warnings=[period(0, 5, extra_min=1)])
    for keys in every_key(data):
        with pytest.raises(TimetableError) as refusal:
            read(changed(data, keys, value))
        assert str(refusal.value).encode().startswith(keys[0].encode())
