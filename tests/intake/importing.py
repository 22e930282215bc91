from stations.access import SYSTEM
from techmap.document.richtext import read_html
from techmap.document.traversal import text_of
from techmap.intake.actions import import_map
from techmap.intake.word.plan import make_plan
from techmap.maps.actions.drafts import open_entry
from techmap.maps.models import SectionText


def load(station, data, **options):
    return import_map(SYSTEM, station, make_plan(SYSTEM, station, data), "карта.docx", **options)


def text(station, key):
    return text_of(open_entry(station, key).text)


def stored(station):
    return dict(SectionText.objects.filter(draft__station=station).values_list("key", "html"))


def tray(station):
    return {item.title: text_of(read_html(item.html)) for item in station.tray.waiting()}


def changed(report):
    return [section["key"] for section in report.sections if section["action"] != "unchanged"]
