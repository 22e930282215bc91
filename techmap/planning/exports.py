"""The plan as a spreadsheet, a document and a calendar."""

from collections.abc import Sequence
from datetime import date, timedelta
from itertools import groupby

from django.urls import reverse
from django.utils import timezone
from icalendar import Calendar, Event

from stations.errors import NotFound, Refused
from stations.exchange.spreadsheets import write_xlsx
from stations.text import plural, show_date
from techmap.composer.composing.document import RAILWAY
from techmap.document.tree import Block, Cell, Document, Row, Section, Table, cell, paragraph
from techmap.maps import printing
from techmap.planning import selection
from techmap.planning.models import Code, Item, ItemQuerySet, Reason

TITLE = "План переработки технологических карт"
INCOMPLETE = "План неполный"
FORMATS = {
    "xlsx": "Таблица XLSX",
    "docx": "Документ DOCX",
    "pdf": "Документ PDF",
    "ics": "Календарь iCalendar",
}
#: Laying out a PDF is slow, and a longer plan would keep the renderer from the maps.
MAX_PDF_ITEMS = 1000


def export(items: ItemQuerySet, kind: str, today: date, *, chosen: str, site: str, behind: str = "") -> bytes:
    """``chosen`` names the filters in words, and ``behind`` the stations that are not reviewed.

    ``site`` is the address that the calendar's links start with.
    """
    if kind not in FORMATS:
        raise NotFound("План выгружается в форматах XLSX, DOCX, PDF и iCalendar.")
    if kind == "pdf" and (count := items.count()) > MAX_PDF_ITEMS:
        raise Refused(
            f"В PDF выгружается не больше {MAX_PDF_ITEMS} карт, а отобрано {count}. "
            "Выберите отделение или месяц либо скачайте план в DOCX или XLSX."
        )
    listed = list(selection.in_order(items, today).detailed())
    if kind == "xlsx":
        return spreadsheet(listed, today, behind)
    if kind == "ics":
        return calendar(listed, site, behind)
    return printing.write(document(listed, today, chosen, behind), kind)


def _in_words(reason: Reason) -> str:
    notes = []
    if reason.sections:
        names = (section["number"] or f"«{section['title']}»" for section in reason.sections)
        notes.append(f"затрагивает: {', '.join(names)}")
    if reason.moved_to:
        notes.append(
            f"срок перенесен с {show_date(reason.deadline)}: {reason.moved_because.removesuffix('.')}"
        )
    text = f"Указание службы перевозок: {reason.text}" if reason.code == Code.ORDER else reason.text
    return f"{text.removesuffix('.')} ({'; '.join(notes)})" if notes else text


def _reasons(item: Item) -> list[str]:
    return [_in_words(reason) for reason in item.reasons.all()]


def spreadsheet(items: Sequence[Item], today: date, behind: str = "") -> bytes:
    header = ["Код ЕСР", "Станция", "Отделение", "По плану", "Срок", "Просрочено, дней", "Ответственный"]
    rows = [
        [
            item.station.esr,
            item.station.name,
            item.station.division,
            item.planned_on,
            item.due,
            (today - item.due).days if item.due < today else None,
            item.responsible,
            "\n".join(_reasons(item)),
        ]
        for item in items
    ]
    warning = [[None, INCOMPLETE, *[None] * (len(header) - 2), behind]] if behind else []
    return write_xlsx([[*header, "Основания"], *warning, *rows])


def document(items: Sequence[Item], today: date, chosen: str = "", behind: str = "") -> Document:
    overdue = sum(item.due < today for item in items)
    count = plural(len(items), "карта", "карты", "карт")
    summary = f"{'В план пока вошло:' if behind else 'В плане'} {count}, из них просрочено: {overdue}."
    blocks: list[Block] = [paragraph(INCOMPLETE, style="lead"), paragraph(behind)] if behind else []
    blocks.append(paragraph(f"По состоянию на {show_date(today)}. {summary}"))
    if chosen:
        blocks.append(paragraph(f"Отбор: {chosen}."))
    if any(item.station.is_demo for item in items):
        blocks.append(paragraph("Данные демонстрационных станций вымышлены.", style="note"))
    for division, own in groupby(sorted(items, key=_division_order), lambda item: item.station.division):
        name = f"{division} отделение" if division else "Отделение не указано"
        blocks += [paragraph(name, style="lead"), _table(list(own), today)]
    section = Section("plan", "front", "", TITLE, tuple(blocks))
    footer = f"{TITLE} на {show_date(today)}{' (неполный)' if behind else ''}"
    return Document(TITLE, RAILWAY, (section,), footer=footer)


def _division_order(item: Item) -> tuple[int, ...]:
    division = item.station.division
    return (0, division.position, division.pk) if division else (1,)


def _table(items: Sequence[Item], today: date) -> Table:
    def lines(*texts: str) -> Cell:
        return Cell(tuple(paragraph(line) for text in texts for line in text.splitlines()))

    headings = ["№", "Станция", "Основания", "По плану", "Срок", "Ответственный"]
    rows = (
        (
            cell(str(number), align="center"),
            lines(item.station.name, item.station.esr),
            lines(*_reasons(item)),
            cell(show_date(item.planned_on)),
            lines(show_date(item.due), "просрочено" if item.due < today else ""),
            cell(str(item.responsible or "")),
        )
        for number, item in enumerate(items, 1)
    )
    header = Row(tuple(cell(heading, align="center") for heading in headings))
    return Table((header,), tuple(map(Row, rows)), landscape=True)


def calendar(items: Sequence[Item], site: str, behind: str = "") -> bytes:
    """A whole-day event for each item. Its UID outlives a moved date, so a new import makes no twin."""
    plan = Calendar()
    for name, value in {"prodid": "-//Techmap//Revision plan//RU", "version": "2.0"}.items():
        plan.add(name, value)
    plan.add("x-wr-calname", TITLE)
    if behind:  # an event, because calendars show nothing else of an imported file
        today, title = timezone.localdate(), f"{TITLE} выгружен не полностью"
        address = site + reverse("planning:dashboard")
        plan.add_component(_event(f"incomplete-{today:%Y%m%d}", today, title, [behind], address))
    for item in items:
        lines = [f"Срок: {show_date(item.due)}.", *_reasons(item)]
        if item.responsible:
            lines.append(f"Ответственный: {item.responsible}")
        key, title = f"{item.pk}-{item.opened_on:%Y%m%d}", f"Техкарта станции {item.station}"
        address = site + reverse("planning:item", args=[item.station.esr])
        plan.add_component(_event(key, item.planned_on, title, lines, address))
    return plan.to_ical()


def _event(key: str, day: date, title: str, lines: list[str], address: str) -> Event:
    event = Event()
    event.add("uid", f"plan-{key}@techmap")
    event.add("dtstamp", timezone.now())
    event.add("dtstart", day)
    event.add("dtend", day + timedelta(days=1))
    event.add("summary", title)
    event.add("description", "\n".join(lines))
    event.add("url", address)
    event.add("transp", "TRANSPARENT")
    return event
