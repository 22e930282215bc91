import pytest
from msgspec import Struct

from techmap.composer.composing.plain_text import DIGEST
from techmap.composer.graphs import GRAPH
from techmap.composer.outline.structure import OUTLINE
from techmap.composer.snapshot_format import SNAPSHOT
from techmap.formats import DamagedData, Format, LaterFormat


class Track(Struct):
    length_m: int
    names: tuple[str, ...]
    note: str = ""


def _in_metres(stored):
    stored["length_m"] = stored.pop("wagons") * 14
    return stored


TRACK = Format("путь", Track, (_in_metres, lambda stored: stored | {"names": [stored["name"]]}))


@pytest.mark.parametrize(
    "stored",
    [
        {"format": 1, "wagons": 10, "name": "II"},
        {"format": 2, "length_m": 140, "name": "II"},
        {"format": 3, "length_m": 140, "names": ["II"]},
    ],
)
def test_each_older_format_goes_through_the_steps_after_it(stored):
    given = dict(stored)
    assert TRACK.load(stored) == Track(140, ("II",))
    assert stored == given


def test_what_is_written_is_plain_and_has_the_latest_number():
    assert TRACK.dump(Track(140, ("II",))) == {"format": 3, "length_m": 140, "names": ["II"], "note": ""}


@pytest.mark.parametrize("stored", [None, [], {}, {"format": "3"}, {"format": 0}, {"format": 3, "names": 1}])
def test_damaged_data_is_named(stored):
    with pytest.raises(DamagedData, match="Не удается прочитать путь: запись повреждена"):
        TRACK.load(stored)


@pytest.mark.parametrize(
    "stored_format", [SNAPSHOT, OUTLINE, DIGEST, GRAPH], ids=lambda each: each.shape.__name__
)
def test_a_later_format_is_refused(stored_format):
    with pytest.raises(LaterFormat, match="более новой версией программы"):
        stored_format.load({"format": stored_format.number + 1})
