import io
import json
import os
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from techmap.calc import CALCULATORS

CROSSING = '{"operations_min": [0.1, 0.2, 0.7]}'


@pytest.fixture
def calc(monkeypatch):
    def run(*arguments, piped=b""):
        data = piped.encode() if isinstance(piped, str) else piped
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        output = io.StringIO()
        call_command("calc", *map(str, arguments), stdout=output)
        return output.getvalue()

    return run


def test_lists_every_calculator(calc):
    assert [each["name"] for each in json.loads(calc("--json"))] == list(CALCULATORS)
    assert set(CALCULATORS) <= set(calc().split())


@pytest.mark.parametrize("name", CALCULATORS)
def test_the_described_example_runs(calc, name):
    example = json.dumps(json.loads(calc(name, "--json"))["example"], ensure_ascii=False)
    assert example in calc(name)
    assert json.loads(calc(name, "-", "--json", piped=example))["results"]


def test_piped_inputs_give_the_working(calc):
    assert "τ_ск = t_1 + t_2 + t_3 = 0,1 + 0,2 + 0,7 = 1\xa0мин" in calc("interval.crossing", piped=CROSSING)


def test_digits_beyond_a_float_count(calc):
    output = calc("interval.crossing", "--json", piped='{"operations_min": [1.00000000000000000001]}')
    assert json.loads(output)["results"]["norm_min"] == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251"])
def test_encodings(calc, tmp_path, encoding):
    path = tmp_path / "inputs.json"
    path.write_text('{"operations": [{"id": "осмотр", "minutes": 7}]}', encoding)
    assert "осмотр" in calc("chart.duration", path)


REFUSED = [
    ("", "пусты"),
    ("[1]", "один объект"),
    ('{"operations_min": [2/3]}', "дробь заключают в кавычки"),
    (CROSSING * 2, "лишний текст"),
    (CROSSING[:-2], "оборван"),
    ('{"operations_min": [1],\n"perception_min": 0,5}', "строка 2.*точкой"),
    ('{"operations_min": [1],}', "лишняя запятая"),
    ("{'operations_min': [1]}", "двойные кавычки"),
    ('{"operations_min": [1], "operations_min": [2]}', "«operations_min» повторяется"),
    ('{"operations_min": [NaN]}', r"operations_min\[0\].*конечное"),
    ('{"operations_min": [1e999]}', r"operations_min\[0\].*велико"),
    ('{"operations_min": [1e99999999999999999999999]}', "порядок"),
    ('{"operations_min": [' + "9" * 5000 + "]}", r"operations_min\[0\].*велико"),
    ('{"operations_min": [1], "speed": 1}', "speed: Неизвестный"),
    ("{}", "operations_min.*не задано"),
    ("[" * 500_000, "слишком глубоко"),
    (CROSSING + " " * 2**20, "1 МБ"),
]


@pytest.mark.parametrize(("text", "cause"), REFUSED, ids=range(len(REFUSED)))
def test_bad_input_is_refused_with_its_cause(calc, text, cause):
    with pytest.raises(CommandError, match=cause):
        calc("interval.crossing", "-", piped=text)


def test_unreadable_files_are_named(calc, tmp_path):
    with pytest.raises(CommandError, match=r"absent\.json не найден"):
        calc("interval.crossing", tmp_path / "absent.json")
    with pytest.raises(CommandError, match="папка"):
        calc("interval.crossing", tmp_path)


@pytest.mark.parametrize("typed", ["interval.crosing", "Crossing", "скрещения"])
def test_near_names_are_suggested(calc, typed):
    with pytest.raises(CommandError, match=r"Возможно, нужен: interval\.crossing"):
        calc(typed)


def test_needs_no_database_data_folder_or_unicode_terminal(tmp_path):
    environment = os.environ | {
        "TECHMAP_DATA_DIR": str(tmp_path / "data"),
        "TECHMAP_DATABASE_URL": "unusable",
        "PYTHONIOENCODING": "cp1251",
    }
    command = [
        sys.executable,
        "-c",
        "from techmap.cli import main; main()",
        "calc",
        "interval.crossing",
        "--json",
    ]
    done = subprocess.run(command, input=CROSSING.encode(), env=environment, capture_output=True, check=True)
    assert json.loads(done.stdout)["results"] == {"exact_min": 1, "norm_min": 1}
    assert not list(tmp_path.iterdir())
