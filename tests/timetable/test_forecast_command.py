import io
import json

import pytest
from django.core.management import CommandError, call_command

from tests.timetable.forecasts import file, path
from tests.timetable.small_lines import train

SHIFT = {"kind": "shift", "train": "2001", "by_min": 5}


@pytest.fixture
def run(tmp_path):
    def run(corrections, *options):
        data = file(train(2001, 600), paths=[path(1001, 610)], corrections=corrections)
        (tmp_path / "forecast.json").write_text(json.dumps(data))
        output = io.StringIO()
        call_command("timetable", str(tmp_path / "forecast.json"), *map(str, options), stdout=output)
        return output.getvalue()

    return run


def test_json_has_the_corrections_applied(run):
    (found,) = json.loads(run([SHIFT], "--json"))["trains"]
    assert (found["times"], found["arrival_deviation_min"]) == ([[None, 615], [626, 626], [637, None]], 5)


def test_tables_and_files(run, tmp_path):
    text = run([SHIFT], *(part for kind in ("svg", "xlsx", "pdf") for part in (f"--{kind}", tmp_path / kind)))
    assert ["2001", "1001", "5", "5"] in [line.split() for line in text.splitlines()]
    assert "data-under" in (tmp_path / "svg").read_text("utf-8")
    assert (tmp_path / "pdf").read_bytes().startswith(b"%PDF")


def test_refusals(run):
    with pytest.raises(CommandError, match=r"corrections\[1\]\.train: "):
        run([SHIFT, SHIFT | {"train": "9"}])
    with pytest.raises(CommandError, match="--fill"):
        run([], "--fill", 700)
