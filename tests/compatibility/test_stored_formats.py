"""What release 0.1.0 wrote is read whole, and what a later one may write is refused."""

import json
from hashlib import sha256
from pathlib import Path
from zipfile import ZipFile

import pytest
from lxml import etree

from techmap.backup.archive import MANIFEST_FORMAT
from techmap.document.docx.seal import Seal
from techmap.document.drawings.canvas import Canvas
from techmap.forecasts.serialization import FORECAST, pack
from techmap.formats import DamagedData, LaterFormat
from techmap.timetable import drawing, forecasting
from tests.timetable import forecasts, graphs
from tests.timetable.small_lines import stopping, through

RELEASE = Path(__file__).parents[1] / "backup" / "releases" / "0.1.0.zip"


@pytest.fixture
def manifest():
    with ZipFile(RELEASE) as archive:
        return json.loads(archive.read("manifest.json"))


@pytest.fixture
def forecast(manifest):
    (table,) = (each for each in manifest["tables"] if each["label"] == "forecasts.forecast")
    with ZipFile(RELEASE) as archive:
        row = json.loads(archive.read("tables/forecasts.forecast.jsonl"))
    return json.loads(row[table["columns"].index("built")])


def test_a_released_forecast_and_manifest_lose_nothing(forecast, manifest):
    assert FORECAST.dump(FORECAST.load(forecast)) == forecast
    assert {"product": "techmap", **MANIFEST_FORMAT.dump(MANIFEST_FORMAT.load(manifest))} == manifest


def test_a_later_or_damaged_forecast_is_refused(forecast):
    with pytest.raises(LaterFormat, match="прогноз: запись сделана более новой"):
        FORECAST.load(forecast | {"format": 2})
    del forecast["current"]["graph"]
    with pytest.raises(DamagedData, match="graph"):
        FORECAST.load(forecast)


def test_a_manifest_without_its_list_of_tables_is_damaged_not_empty(manifest):
    del manifest["tables"]
    with pytest.raises(DamagedData, match="tables"):
        MANIFEST_FORMAT.load(manifest)


@pytest.mark.parametrize(
    "file",
    [
        forecasts.random_file(1, "bind"),
        forecasts.random_file(2, "bind"),
        forecasts.random_file(4, "free"),
        forecasts.file(forecasts.train(2001, 610, times=stopping(610, 7), late_min=9)),
    ],
)
def test_a_forecast_comes_back_from_json_as_it_was_made(file):
    made = forecasting.make(forecasting.read(file))
    stored = json.dumps(FORECAST.dump(pack(file, made)), sort_keys=True)
    restored = FORECAST.load(json.loads(stored)).as_built()
    assert restored == made
    assert forecasting.report(restored) == forecasting.report(made)


def properties(text):
    return etree.fromstring(f'<Properties><property name="Techmap0000"><s>{text}</s></property></Properties>')


def test_a_seal_is_read_and_written_as_in_the_first_release():
    text = '[1,"0a0a0a0a",{"s_a":["1111111122222222","33333333"]},"4444444455555555"]'
    seal = Seal(
        "0a0a0a0a", {"s_a": ["11111111", "22222222"]}, {"s_a": ["33333333"]}, frozenset({"4" * 8, "5" * 8})
    )
    assert Seal.read(properties(text)) == seal
    assert text.encode() in seal.part()


@pytest.mark.parametrize("text", ['[2,"",{},""]', '[1,"",{"a":5},""]', '[1,""]', "{}", "7", "[1,", ""])
def test_a_later_or_spoilt_seal_counts_as_none(text):
    assert Seal.read(properties(text)) is None


def test_drawings_have_the_bytes_that_released_editions_hashed():
    """The hashes are those of release 0.1.0's output."""
    canvas = Canvas()
    canvas.line((0, 1), (2.5, 3.456), width=1.0, dashed=True)
    canvas.arrow((0, 0), (10, 5))
    canvas.box(1, 2, 30, 40.005)
    canvas.label(5, 6, "Путь <1> & «2»", "")
    graph = graphs.graph({2001: through(60), 2002: stopping(100, 5)})
    drawn = (canvas.drawing(100, 50.25), drawing.draw(graph))
    assert [sha256(each.svg.encode()).hexdigest()[:16] for each in drawn] == [
        "e713c2a55f749c98",
        "9ddb943a15603f79",
    ]
