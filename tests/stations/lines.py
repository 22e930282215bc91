"""Editing the demo's lines, and reading what came of it."""

from stations.access import SYSTEM
from stations.actions import save_line_stops
from stations.models import BlockSection, Change, Line, LineStop, SectionEnd, Station
from stations.tables.network import LINE_STOPS
from techmap.maps.models import Submission
from techmap.maps.snapshots import snapshot_of

SINGLE, DOUBLE = "13-099", "13-090"


def named(name):
    return Station.objects.get(name=name)


def line(code):
    return Line.objects.get(code=code)


def stops(code, without=None):
    return [row for row in LINE_STOPS.rows(line(code)) if row["station"]["name"] != without]


def save(code, rows, **options):
    return save_line_stops(SYSTEM, line(code), rows, **options).consequences


def new_line(code, **kilometres):
    Line.objects.get_or_create(code=code, name=code)
    return save(code, [{"station": name, "km": km} for name, km in kilometres.items()])


def texts(consequences, code):
    return [each.text for each in consequences if each.code == code]


def sides(name):
    """The neighbours in the station's map."""
    return {row["neighbour"]["name"] for row in snapshot_of(named(name)).rows("block-sections")}


def stored():
    """All that a change of stops may write."""
    records = [list(model.objects.order_by("pk").values()) for model in (LineStop, BlockSection, SectionEnd)]
    return records, Change.objects.count(), list(Submission.objects.order_by("pk").values_list("status"))
