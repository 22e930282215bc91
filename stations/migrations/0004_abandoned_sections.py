"""Release 0.1.0 kept a block section in use after its line had left it.

One that holds nothing typed is deleted, and one that is partly filled is set aside; either was a gap, so no
map was submitted with it. One that is filled may be printed in an edition, so it stays in use.
"""

from itertools import pairwise

from django.apps.registry import Apps
from django.db import migrations

SECTION_FACTS = (
    "odd_from_id",
    "main_tracks",
    "block_system",
    "traction",
    "run_odd_min",
    "run_even_min",
    "grade_permille",
)
APPROACH_FACTS = (
    "entry_m",
    "exit_m",
    "approach_m",
    "entry_speed_kmh",
    "departure_speed_kmh",
    "block_1_m",
    "block_2_m",
    "block_3_m",
    "neighbour_crossing_min",
    "neighbour_arrival_min",
)
#: How that release logged a section which a person added. It did not log those that a line made.
ADDED_BY_HAND = "Прилегающие перегоны: добавлена строка"


def filled(record: object, names: tuple[str, ...]) -> list[bool]:
    return [getattr(record, name) not in (None, "") for name in names]


def tidy_sections(apps: Apps, schema_editor: object) -> None:
    log = apps.get_model("stations", "Change").objects
    stops = apps.get_model("stations", "LineStop").objects.order_by("line", "position", "pk")
    used = {
        frozenset((near.station_id, far.station_id))
        for near, far in pairwise(stops)
        if near.line_id == far.line_id
    }
    with_own_sections = set(log.filter(subject__startswith=ADDED_BY_HAND).values_list("station", flat=True))
    for section in list(apps.get_model("stations", "BlockSection").objects.prefetch_related("ends")):
        ends = list(section.ends.all())
        stations = frozenset(end.station_id for end in ends)
        may_be_by_hand = section.tariff_km is None and stations <= with_own_sections
        if stations in used or may_be_by_hand or all(filled(section, (*SECTION_FACTS, "length_km"))):
            continue
        is_typed = (
            section.length_km not in (None, section.tariff_km)
            or any(filled(section, SECTION_FACTS))
            or any(any(filled(end, APPROACH_FACTS)) for end in ends)
        )
        for end in ends:
            log.create(
                station_id=end.station_id,
                code="facts.block-sections",
                subject=f"Перегон к станции {end.neighbour.name}",
                before="используется" if is_typed else "без внесенных данных",
                after="не используется" if is_typed else "удален",
                reason="Перегон не входит ни в один участок",
            )
        if is_typed:
            section.is_set_aside = True
            section.save()
        else:
            section.delete()


class Migration(migrations.Migration):
    dependencies = [("stations", "0003_set_aside_sections")]

    operations = [migrations.RunPython(tidy_sections, migrations.RunPython.noop)]
