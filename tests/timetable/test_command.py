import io
import json
import os
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command
from openpyxl import load_workbook

from tests.timetable.small_lines import file, through, train

ONE_TRAIN = json.dumps(file(train(2001, 5)), ensure_ascii=False)


@pytest.fixture
def run(tmp_path):
    def run(text, *options, encoding="utf-8"):
        (tmp_path / "line.json").write_text(text, encoding)
        output = io.StringIO()
        call_command("timetable", str(tmp_path / "line.json"), *map(str, options), stdout=output)
        return output.getvalue()

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_json(run, encoding):
    output = json.loads(run(ONE_TRAIN, "--json", encoding=encoding))
    assert output.pop("indicators")["capacity"]["name"] == "А – Б"
    times = [[None, 5], [16, 16], [27, None]]
    assert output == {"trains": [{"number": "2001", "times": times}], "unplaced": [], "conflicts": []}


def test_conflicts_among_fixed_trains_are_reported(run):
    text = json.dumps(file(train(1, times=through(0)), train(3, times=through(12))))
    first = json.loads(run(text, "--json"))["conflicts"][0]
    assert (first["trains"], first["rule"], first["short_min"]) == (["1", "3"], "following", 3)
    assert "не хватает 3 мин" in run(text)


def test_tables_and_files(run, tmp_path):
    text = run(
        ONE_TRAIN, *(part for kind in ("svg", "xlsx", "pdf") for part in (f"--{kind}", tmp_path / kind))
    )
    assert ["Б", "00:16"] in [line.split() for line in text.splitlines()]
    assert 'data-train="2001"' in (tmp_path / "svg").read_text("utf-8")
    assert load_workbook(io.BytesIO((tmp_path / "xlsx").read_bytes())).active["F4"].value == "00:27"
    assert (tmp_path / "pdf").read_bytes().startswith(b"%PDF")


def test_fill(run):
    output = json.loads(run(json.dumps(file()), "--fill", 700, "--json"))
    capacity = output["indicators"]["capacity"]
    assert len(output["trains"]) == 2 * capacity["freight_pairs"]
    assert 45 <= capacity["freight_pairs"] <= capacity["pairs"] == 60


@pytest.mark.parametrize(
    ("ready", "message"),
    [
        *((bad, r"trains\[0\]\.ready: ") for bad in ('"5"', "5.5", "NaN", "1e999", "9" * 5000, "[[]]")),
        ("5,", "Ошибка в JSON, строка 1"),
        ("[" * 5000 + "]" * 5000, "вложены слишком глубоко"),
    ],
    ids=lambda value: value[:12],
)
def test_a_malformed_file_is_refused(run, ready, message):
    with pytest.raises(CommandError, match=message):
        run(ONE_TRAIN.replace('"ready": 5', f'"ready": {ready}'))


def test_a_file_that_cannot_be_written_is_named(run, tmp_path):
    with pytest.raises(CommandError, match=r"Не удалось записать .*graph\.svg"):
        run(ONE_TRAIN, "--svg", tmp_path / "absent" / "graph.svg")


@pytest.mark.parametrize(("text", "status"), [(ONE_TRAIN, 0), ("{}", 1)], ids=["good", "malformed"])
def test_it_needs_no_data_folder_and_shows_no_traceback(tmp_path, text, status):
    done = subprocess.run(
        [sys.executable, "-c", "from techmap.cli import main; main()", "timetable", "-", "--json"],
        input=text.encode(),
        env=os.environ | {"TECHMAP_DATA_DIR": str(tmp_path / "data")},
        capture_output=True,
        check=False,
    )
    assert (done.returncode, b"Traceback" in done.stderr, list(tmp_path.iterdir())) == (status, False, [])
