"""Composing a map: from a snapshot to numbered subsections with their text, tables and results."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from msgspec import structs

from stations.errors import NotFound
from stations.text import quoted
from techmap.composer.calculations.charts import Timed
from techmap.composer.calculations.worksheet import Worksheet
from techmap.composer.composing import inserts
from techmap.composer.composing.insert_context import InsertContext, Numbering
from techmap.composer.composing.texts import standard_text, with_values, wording_mark
from techmap.composer.outline import wording
from techmap.composer.outline.placeholders import appendix_letter
from techmap.composer.outline.structure import Insert, Part, Subsection
from techmap.composer.outline.vocabulary import NUMBER, Words
from techmap.composer.places import Place
from techmap.composer.snapshot import Snapshot
from techmap.composer.snapshot_format import StationText
from techmap.document.richtext import read_html
from techmap.document.traversal import gaps_in, rebuild
from techmap.document.tree import (
    Block,
    Caption,
    Chart,
    Figure,
    Gap,
    Generated,
    Inline,
    Paragraph,
    Reference,
    Section,
    paragraph,
    plain_text,
    walk_blocks,
    walk_sections,
)

State = Literal["complete", "gaps", "absent"]
#: How the default norms, and the default tables of norms, are marked wherever they are printed.
_TEXTBOOK = re.compile(r"учебн\w+\s(значени|таблиц|норм)", re.IGNORECASE)


@dataclass(frozen=True)
class Hideable:
    """A generated table, chart or figure, or several of one kind. A station may leave it out."""

    anchor: str
    section: str  # the subsection's key
    title: str
    reason: str  # why it is left out; empty while it is printed
    gaps: tuple[Gap, ...]


@dataclass
class Entry:
    """One subsection, front section or appendix of a station's map."""

    part: Part
    declared: Subsection
    number: str
    stored: StationText | None  # the station's text, if it has any
    standard: tuple[Block, ...]
    applies: bool | Gap
    text: tuple[Block, ...] = ()
    generated: list[Block] = field(default_factory=list)
    children: list[Section] = field(default_factory=list)
    charts: list[Timed] = field(default_factory=list)  # the hidden ones too
    hideable: list[Hideable] = field(default_factory=list)

    @property
    def key(self) -> str:
        return self.declared.key

    @property
    def title(self) -> str:
        return self.declared.title

    @property
    def heading(self) -> str:
        number = f"Приложение {self.number}." if self.part.kind == "appendix" else self.number
        return f"{number} {self.title}".strip()

    @property
    def is_own(self) -> bool:
        """Added by the station, or kept by it after the outline retired it."""
        return self.declared.retired

    @property
    def wording_moved_on(self) -> bool:
        """The station replaced a standard wording that now reads differently."""
        replaced = self.stored and not self.stored["is_addition"] and not self.is_own
        return bool(replaced and self.stored and self.stored["based_on"] != wording_mark(self.standard))

    @cached_property
    def gaps(self) -> list[Gap]:
        return gaps_in([*self.text, *self.generated, *(b for child in self.children for b in child.blocks)])

    @property
    def state(self) -> State:
        return "gaps" if self.gaps else "complete" if self.applies else "absent"


class Map:
    """Pictures stay addresses here; ``document.assemble`` loads them.

    ``texts_only`` leaves out all that is generated, for a quick look at what people wrote.
    """

    def __init__(self, snapshot: Snapshot, *, texts_only: bool = False) -> None:
        self.snapshot = snapshot
        self._texts_only = texts_only
        self.sheet = Worksheet(snapshot)
        self.words = Words(snapshot)
        self._texts = {text["key"]: text for text in snapshot.data.texts}
        self.parts: list[tuple[Part, str, list[Entry]]] = []
        for part in snapshot.outline.parts:
            count = sum(earlier.kind == "part" for earlier, _, _ in self.parts)
            number = str(count + 1) if part.kind == "part" else ""
            self.parts.append((part, number, list(self._entries(part, number))))
        self.entries = {entry.key: entry for _, _, entries in self.parts for entry in entries}
        if not texts_only:
            self._list_abbreviations()
            self._mark_empty_entries()

    def entry(self, key: str) -> Entry:
        if key not in self.entries:
            raise NotFound(f"В карте нет подраздела {quoted(key)}.")
        return self.entries[key]

    @property
    def gaps(self) -> list[Gap]:
        return list(dict.fromkeys(gap for entry in self.entries.values() for gap in entry.gaps))

    @property
    def charts(self) -> list[Timed]:
        """Each once. One that the station hides is still calculated and checked."""
        return list({chart.key: chart for entry in self.entries.values() for chart in entry.charts}.values())

    @property
    def hideable(self) -> list[Hideable]:
        return [each for entry in self.entries.values() for each in entry.hideable]

    @property
    def prints_textbook_norms(self) -> bool:
        return any(map(_TEXTBOOK.search, _printed(map(self.section, self.entries.values()))))

    def _entries(self, part: Part, part_number: str) -> Iterator[Entry]:
        declared = [
            structs.replace(each, title=self._texts[each.key]["title"] or each.title)
            if each.retired
            else each
            for each in part.subsections
            if each.key in self._texts or not (each.retired or self._lacks_its_graph(part, each))
        ]
        own = (text for text in self._texts.values() if text["part"] == part.key)
        declared += [Subsection(text["key"], text["title"], retired=True) for text in own]
        numbering = Numbering(part_number)
        for index, subsection in enumerate(declared):
            number = f"{part_number}.{index + 1}" if part_number else ""
            if part.kind == "appendix":
                number = appendix_letter(index)
                numbering = Numbering(number)
            yield self._entry(part, subsection, number, numbering)

    def _lacks_its_graph(self, part: Part, subsection: Subsection) -> bool:
        """An appendix of the train graph alone is left out where no line of the station has one."""
        shows = [insert.show for insert in subsection.inserts]
        return part.kind == "appendix" and shows == [inserts.TRAIN_GRAPH] and not self.snapshot.data.graphs

    def _entry(self, part: Part, subsection: Subsection, number: str, numbering: Numbering) -> Entry:
        stored, standard = self._texts.get(subsection.key), standard_text(subsection, self.words)
        applies = subsection.retired or wording.decide(subsection.applies, self.words)
        entry = Entry(part, subsection, number, stored, standard, applies, standard)

        def numbered(figure: Figure) -> Block:
            if figure.caption is None:
                return figure
            count = numbering.next("figure")
            return replace(
                figure, caption=Caption(f"{subsection.key}-figure-{count}", count, figure.caption.title)
            )

        if stored:
            own = rebuild(with_values(read_html(stored["html"]), self.words), figure=numbered)
            entry.text = (standard if stored["is_addition"] else ()) + own
        if self._texts_only or subsection.retired or applies is not True:
            return entry
        has_picture = any(isinstance(block, Figure) for block in walk_blocks(entry.text))
        for index, insert in enumerate(subsection.inserts):
            if not (insert.show == "scheme" and has_picture):
                repeat = [each.show for each in subsection.inserts[:index]].count(insert.show)
                anchor = f"{subsection.key}-{insert.show.replace(':', '-')}{repeat or ''}"
                self._insert(entry, InsertContext(self.sheet, numbering, insert, anchor))
        return entry

    def _insert(self, entry: Entry, context: InsertContext) -> None:
        wanted = wording.decide(context.insert.when, self.words)
        if isinstance(wanted, Gap):
            if wanted not in gaps_in([*entry.text, *entry.generated]):
                entry.generated.append(paragraph(wanted))
        elif wanted and not self._hides(entry, context):
            shown, made = gaps_in([*entry.text, *entry.generated]), inserts.make(context)
            entry.hideable += self._as_hideable(entry, context, made)
            blocks = [block for block in made if not _only_repeats(block, shown)]
            if not context.captions and gaps_in(blocks):
                entry.generated += blocks
            elif blocks or context.children:
                entry.generated += [*self._intro(context.insert, context.captions), *blocks]
            entry.charts += context.charts
            for child in context.children:
                entry.children.append(replace(child, number=f"{entry.number}.{len(entry.children) + 1}"))

    def _hides(self, entry: Entry, context: InsertContext) -> bool:
        """A hidden insert is made aside, where it takes no numbers, to learn its title and its gaps."""
        if not self.snapshot.data.hidden.get(context.anchor):
            return False
        aside = InsertContext(self.sheet, Numbering(""), context.insert, context.anchor)
        if hidden := self._as_hideable(entry, aside, inserts.make(aside)):
            entry.hideable += hidden
            entry.charts += aside.charts
        return bool(hidden)

    def _as_hideable(self, entry: Entry, context: InsertContext, blocks: list[Block]) -> list[Hideable]:
        """Nothing for plain text, nor for what the wording refers to: the working and the scheme."""
        gaps, show = tuple(gaps_in(blocks)), context.insert.show
        if context.children or show == "scheme" or not (context.captions or gaps):
            return []
        if len(context.captions) == 1:
            title = context.captions[0].title
        else:
            title = context.insert.title or inserts.offered(self.snapshot.outline).get(show, show)
        reason = self.snapshot.data.hidden.get(context.anchor, "")
        return [Hideable(context.anchor, entry.key, title, reason, gaps)]

    def _intro(self, insert: Insert, captions: list[Caption]) -> tuple[Block, ...]:
        if not captions and f"{{{NUMBER}}}" in insert.intro:
            return ()
        return wording.render(insert.intro, _IntroWords(self.words, captions))

    def _list_abbreviations(self) -> None:
        text = "\n".join(_printed(map(self.section, self.entries.values())))
        used = [each for each in self.snapshot.outline.content.abbreviations if _has_word(text, each.short)]
        ends = [";"] * (len(used) - 1) + ["."]
        lines = [
            paragraph(f"{each.short} – {each.meaning}{end}") for each, end in zip(used, ends, strict=False)
        ]
        for entry in self.entries.values():
            if not entry.is_own and any(
                each.show == inserts.ABBREVIATIONS for each in entry.declared.inserts
            ):
                entry.generated += lines

    def _mark_empty_entries(self) -> None:
        for entry in self.entries.values():
            if not (entry.text or entry.generated or entry.children):
                href = self.snapshot.address(Place("section", entry.key))
                entry.generated.append(paragraph(Gap(f"текст подраздела «{entry.title}»", href)))

    def section(self, entry: Entry) -> Section:
        kind: Literal["front", "subsection", "appendix"] = (
            "subsection" if entry.part.kind == "part" else entry.part.kind
        )
        blocks = (*entry.text, Generated(tuple(entry.generated))) if entry.generated else entry.text
        return Section(entry.key, kind, entry.number, entry.title, blocks, tuple(entry.children))


def _only_repeats(block: Block, shown: list[Gap]) -> bool:
    return isinstance(block, Paragraph) and all(inline in shown for inline in block.content)


def _has_word(text: str, word: str) -> bool:
    """Whole words only. The look-behind comes after the word, since a literal start is found faster."""
    return bool(re.search(rf"{re.escape(word)}(?<!\w{re.escape(word)})(?!\w)", text))


def _printed(sections: Iterable[Section]) -> Iterator[str]:
    """Every piece of text that a reader meets."""
    for section in walk_sections(sections):
        yield section.title
        for block in walk_blocks(section.blocks):
            if isinstance(block, Paragraph):
                yield plain_text(block.content)
            elif caption := getattr(block, "caption", None):
                yield caption.title
            if isinstance(block, Chart):
                yield from (f"{bar.name} {bar.performer}" for bar in block.bars)


@dataclass(frozen=True)
class _IntroWords:
    """The vocabulary, and ``{номер}`` for the number of what the sentence introduces."""

    words: Words
    captions: list[Caption]

    def value(self, name: str) -> Inline:
        return (
            Reference(self.captions[0].anchor, self.captions[0].number)
            if name == NUMBER
            else self.words.value(name)
        )

    def truth(self, name: str) -> wording.Truth:
        return self.words.truth(name)
