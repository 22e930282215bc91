"""What differs between two outlines, by word and by table row, as editions are compared."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

from django.urls import reverse

from techmap.composer.comparison import SectionChange, compare
from techmap.composer.composing.inserts import offered
from techmap.composer.composing.plain_text import Digest, PrintedSection, PrintedTable
from techmap.composer.outline.structure import Outline
from techmap.standard import tables, texts, working_copy
from techmap.standard.tables import Listing
from techmap.standard.working_copy import Placed


@dataclass(frozen=True)
class Change:
    """``href`` is where it is edited; ``badge`` says what happened to a subsection as a whole."""

    difference: SectionChange
    href: str
    badge: str = ""
    title: str = ""  # a subsection's, without the number, which may differ between the two outlines


def between(before: Outline, after: Outline) -> list[Change]:
    if before.content == after.content:
        return []
    old, new, moved = working_copy.placed(before), working_copy.placed(after), _moved(before, after)
    earlier, later = _sections(before, after, moved), _sections(after, before, moved)
    addresses = {section.key: href for href, section in (*earlier.items(), *later.items())}
    changes = []
    for difference in compare(Digest([*earlier.values()]), Digest([*later.values()])):
        change = Change(difference, addresses[difference.key])
        if difference.key in new:
            now = new[difference.key]
            change = replace(change, badge=_badge(old.get(now.key), now, moved), title=now.subsection.title)
        changes.append(change)
    return changes


def _badge(old: Placed | None, new: Placed, moved: set[str]) -> str:
    if old is None:
        return "новый"
    if old.subsection.retired != new.subsection.retired:
        return "исключен" if new.subsection.retired else "возвращен"
    return "перенесен" if new.key in moved and old.subsection == new.subsection else "изменен"


def _moved(before: Outline, after: Outline) -> set[str]:
    """The fewest subsections that explain the new order; those that merely made room are not among them."""
    old = {part.key: [each.key for each in part.subsections] for part in before.parts}
    moved = {key for keys in old.values() for key in keys}
    for part in after.parts:
        keys = [each.key for each in part.subsections]
        for _, start, size in SequenceMatcher(None, old.get(part.key, []), keys).get_matching_blocks():
            moved -= set(keys[start : start + size])
    return moved


def _sections(outline: Outline, other: Outline, moved: set[str]) -> dict[str, PrintedSection]:
    """What may differ from the other outline, as text, by the address where it is edited."""
    sections = _listed("parts", tables.of_parts(outline), reverse("standard:parts"))
    counterparts = working_copy.placed(other)
    for group in working_copy.groups(outline):
        position = 0
        for member in group.members:
            position += not member.subsection.retired
            counterpart = counterparts.get(member.key)
            if member.key in moved or counterpart is None or counterpart.subsection != member.subsection:
                place = (
                    [f"Место: {position or 1} по порядку в разделе «{group.heading}»"]
                    if member.key in moved
                    else []
                )
                sections[reverse("standard:subsection", args=[member.key])] = _subsection(
                    outline, member, place
                )
    for name in tables.LISTS:
        sections |= _listed(name, tables.of_list(outline, name), reverse("standard:list", args=[name]))
    for key in outline.charts:
        sections |= _listed(key, tables.of_chart(outline, key), reverse("standard:chart", args=[key]))
    return sections


def _subsection(outline: Outline, member: Placed, place: list[str]) -> PrintedSection:
    values = working_copy.texts(member.subsection)
    lines = [*place, *(["Исключен из типовой карты"] if member.subsection.retired else [])]
    lines += values["text"].strip().splitlines()
    lines += [
        f"{texts.LABELS[name]}: {values[name]}" for name in ("applies", "absent", "hint") if values[name]
    ]
    return PrintedSection(
        member.key, values["title"], member.heading, lines=lines, tables=list(_inserts(outline, member))
    )


def _inserts(outline: Outline, member: Placed) -> Iterator[PrintedTable]:
    if member.subsection.inserts:
        yield _table("inserts", "Таблицы и графики", tables.of_inserts(outline, member.key))
    for insert in member.subsection.inserts:
        if insert.show.startswith("table:"):
            listing = tables.of_columns(outline, member.key, insert.show.removeprefix("table:"))
            yield _table(insert.show, f"Графы. {offered(outline)[insert.show]}", listing)


def _listed(name: str, listing: Listing, href: str) -> dict[str, PrintedSection]:
    title = listing.table.title
    table = _table(name, "Измененные строки", listing)
    return {href: PrintedSection(href, title, title, tables=[table])}


def _table(key: str, title: str, listing: Listing) -> PrintedTable:
    """Rows have no keys, so they are compared in order and a moved row shows."""
    columns = listing.table.columns
    rows = [("", [column.show(row[column.name]) for column in columns]) for row in listing.rows]
    return PrintedTable(key, title, [column.heading for column in columns], rows)
