"""Trying an outline on stations: for the preview, and before it is published."""

import logging
from collections.abc import Iterator, Mapping

from django.utils import timezone

from stations.models import Station
from techmap.composer.calculations.charts import station_chart
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.composing.charts import chart_block
from techmap.composer.composing.document import Imprint
from techmap.composer.composing.inserts import offered
from techmap.composer.composing.map import Map
from techmap.composer.outline.structure import Outline
from techmap.composer.snapshot import Snapshot
from techmap.document.html import write_blocks, write_fragment
from techmap.maps import printing, snapshots
from techmap.standard import texts, working_copy

logger = logging.getLogger(__name__)
#: These make sections and captions of their own, which a document can hold only once.
_ONCE = ("working",)
#: Placeholders that name an appendix, with the insert that makes it that appendix.
_APPENDICES = {
    "в_приложении_со_схемой": "scheme",
    "в_приложении_с_расчетами": "working",
    "в_приложении_с_документами": "documents",
}


def sample() -> Station | None:
    """The station with the oldest draft, whose map is the likeliest to be filled in."""
    return Station.objects.exclude(draft=None).order_by("draft__pk").first() or Station.objects.first()


def snapshot(outline: Outline, station: Station | None) -> Snapshot:
    """Without a station, of one that has entered nothing."""
    return (snapshots.snapshot_of(station) if station else snapshots.blank()).under(outline)


def whole_map(outline: Outline, station: Station | None) -> str:
    return write_fragment(
        printing.document_of(Map(snapshot(outline, station)), Imprint(timezone.localdate().year))
    )


def subsection(outline: Outline, station: Station | None, key: str) -> dict[str, object]:
    """One subsection as that station's draft would print it."""
    entry = Map(snapshot(outline, station)).entries.get(key)
    if entry is None:
        return {}
    blocks = [*entry.text, *entry.generated, *(block for child in entry.children for block in child.blocks)]
    hidden = entry.standard if entry.stored and not entry.stored["is_addition"] else ()
    return {"entry": entry, "html": write_blocks(blocks), "replaced": write_blocks(hidden)}


def chart(outline: Outline, station: Station | None, key: str) -> str:
    """The standard chart with that station's norms and half-trips, even if it keeps a chart of its own."""
    sheet = Worksheet(snapshot(outline, station).changed(charts={}))
    return write_blocks([chart_block(station_chart(sheet, key), None)])


def with_typed(outline: Outline, key: str, typed: Mapping[str, str]) -> Outline:
    """The outline with a subsection's form as it is being typed, unsaved."""
    current = working_copy.texts(working_copy.find(outline, key).subsection)
    return Outline(outline.content.with_subsection(key, **texts.changed(current, typed)))


def problems(outline: Outline) -> list[str]:
    """What forbids publication. Composing is tried only once the outline itself is in order."""
    return list(faults(outline)) or list(_failures(outline))


def faults(outline: Outline) -> Iterator[str]:
    for group in working_copy.groups(outline):
        if group.number and all(member.subsection.retired for member in group.members):
            yield f"В разделе «{group.heading}» не осталось подразделов."
    live = [each for each in working_copy.placed(outline).values() if not each.subsection.retired]
    for each in live:
        try:
            texts.cleaned(working_copy.texts(each.subsection))
        except texts.InvalidTexts as error:
            yield f"Подраздел «{each.heading}». {error}"
    for show in _ONCE:
        holders = [each for each in live if any(insert.show == show for insert in each.subsection.inserts)]
        if len(holders) > 1 or any(each.part.kind == "front" for each in holders):
            names = ", ".join(f"«{each.heading}»" for each in holders)
            rule = "можно напечатать только один раз и не во вводных разделах"
            yield f"«{offered(outline)[show]}» {rule}. Проверьте подразделы: {names}."


def _failures(outline: Outline) -> Iterator[str]:
    for station in dict.fromkeys((None, sample())):
        try:
            whole_map(outline, station)
        except Exception:  # whatever breaks this map would break every station's draft
            logger.exception("The working copy of the outline cannot be composed")
            which = f"станции {station}" if station else "станции без данных"
            yield f"По ней не удалось составить карту {which}. Причина записана в журнал сервера."


def warnings(published: Outline, outline: Outline) -> Iterator[str]:
    """What is allowed, but may not be meant."""
    before = list(published.subsections())
    appended = {
        insert.show
        for part in outline.parts
        if part.kind == "appendix"
        for subsection in part.subsections
        for insert in (() if subsection.retired else subsection.inserts)
    }
    for each in working_copy.placed(outline).values():
        declared = each.subsection
        for name, show in _APPENDICES.items():
            if name in declared.text.lower() and not declared.retired and show not in appended:
                yield f"Текст подраздела «{each.heading}» ссылается на приложение, которого нет: {{{name}}}."
        if declared not in before and not (declared.retired or declared.text or declared.inserts):
            yield (
                f"В подразделе «{each.heading}» нет ни текста, ни таблиц. Станция не сможет отправить карту "
                "на согласование, пока не напишет его сама."
            )
