"""Importing a Word file that this site exported: separating the station's text from generated content."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from stations.text import fold, quoted
from techmap.composer.composing.map import Entry, Map
from techmap.document.docx import bookmark_name
from techmap.document.docx.seal import TABLE_MARK, Seal, mark
from techmap.document.reading import Piece, WordFile, blocks_of
from techmap.document.traversal import rebuild
from techmap.document.tree import Field, Inline, Text, plain_text
from techmap.intake.word.block_matching import Restorer, shape
from techmap.intake.word.headings import LONGEST_HEADING, SURE, Matcher, split_number
from techmap.intake.word.passages import UNMATCHED, Passage, aside

_GENERATED = (
    "Это правка в том, что составляется автоматически. Чтобы она попала в карту, измените данные станции."
)
_OUTSIDE = "Этот текст стоит там, где в карте нет текста станции."
_NEWER = "В файле этот текст не правили, а на сайте он после выгрузки изменился."


def is_ours(file: WordFile, composed: Map) -> bool:
    """Whether the file has our bookmarks, or most of our headings.

    A seal alone proves nothing: it stays in the file's properties when another map is pasted over the text.
    """
    sealed = file.seal.generated if file.seal else {}
    names = {*sealed, *map(bookmark_name, composed.entries)}
    headings = {marks[0] for name, marks in sealed.items() if name and marks}
    return any(names.intersection(piece.bookmarks) for piece in file.pieces) or (
        sum(piece.mark in headings for piece in file.pieces) > max(len(headings) / 2, 1)
    )


@dataclass
class _Section:
    name: str  # its bookmark; empty for the title page and for a heading that we did not write
    heading: Piece | None
    pieces: list[Piece] = field(default_factory=list)


class Returned:
    """``moved_on`` tells whether a section of the draft has changed since the file was made from it."""

    def __init__(self, file: WordFile, seal: Seal, composed: Map, moved_on: Callable[[str], bool]) -> None:
        self._file = file
        self._seal = seal
        self._map = composed
        self._moved_on = moved_on
        self._entries = {bookmark_name(key): entry for key, entry in composed.entries.items()}
        self._matcher = Matcher(composed)
        self.notes: list[str] = []

    def passages(self) -> Iterator[Passage]:
        front, *sections = self._sections()
        sealed = set(self._seal.generated.get("", ()))
        yield from aside("Титульный лист", (p for p in front.pieces if p.mark not in sealed), _GENERATED)
        margins = (piece for piece in self._file.margins if mark(piece.text) not in sealed)
        yield from aside("Колонтитулы", margins, _OUTSIDE)
        for section in sections:
            yield from self._section(section)
        if len(sections) > len(self._seal.texts) / 2:
            met = {section.name for section in sections}
            self.notes += [
                f"Подраздела «{entry.heading}» в файле нет; в проекте он остается."
                for name, entry in self._entries.items()
                if name in self._seal.texts and name not in met
            ]

    def _sections(self) -> list[_Section]:
        """Splits the file at headings, matched by bookmark, or by text if retyping removed the bookmark."""
        pieces = [piece for piece in self._file.pieces if not piece.in_contents]
        names = self._seal.texts.keys() | self._entries.keys()
        marked = {name for piece in pieces if piece.heading_level for name in piece.bookmarks}
        unmarked = {
            marks[0]: n for n, marks in self._seal.generated.items() if marks and n and n not in marked
        }
        sections, level, met = [_Section("", None)], 0, set[str]()
        for piece in pieces:
            name = next((each for each in piece.bookmarks if each in names and each not in met), "")
            if piece.heading_level:
                name = name or unmarked.pop(piece.mark, "")
            elif name in marked or [piece.mark] != self._seal.generated.get(name, [])[:1]:
                name = ""  # Word moves a bookmark to a paragraph typed just before its heading
            if name or 0 < piece.heading_level <= max(level, 2):
                sections.append(_Section(name, piece))
                level = piece.heading_level
                met.add(name)
            else:
                sections[-1].pieces.append(piece)
        return sections

    def _section(self, section: _Section) -> Iterator[Passage]:
        heading = " ".join(section.heading.text.split())[:LONGEST_HEADING] if section.heading else ""
        entry, name = self._entries.get(section.name), section.name
        if entry is None and (not name or self._seal.texts.get(name)):
            entry = self._by_wording(heading)
        sealed_heading, *generated = (self._seal.generated.get(name) if name else None) or [""]
        if section.heading and sealed_heading and section.heading.mark != sealed_heading:
            self.notes.append(f"Заголовок изменен в файле на «{heading}»; в карте он остается прежним.")
        sealed_text = self._seal.texts.get(name, [])
        own, edited, deleted = _sorted_out(section.pieces, sealed_text, generated)
        if entry is None and own and sealed_heading and not sealed_text:
            yield from aside(f"{heading}: добавленный текст", own, _OUTSIDE)
        elif entry is None and (own or not name):
            yield Passage(heading, blocks_of(own), reason=UNMATCHED)
        elif entry:
            yield self._text(entry, heading, own, sealed_text, adds=not name)
        yield from aside(f"{heading}: правка", edited, _GENERATED, entry.key if entry else "")
        if deleted:
            self.notes.append(
                f"{heading}: из файла удалено то, что составляется автоматически (абзацев и таблиц: "
                f"{deleted}); в карте это остается."
            )

    def _by_wording(self, heading: str) -> Entry | None:
        match = self._matcher.best(split_number(heading)[1], "", 2)
        return self._map.entries.get(match.place.key) if match and match.score >= SURE else None

    def _text(
        self, entry: Entry, heading: str, own: list[Piece], sealed: list[str], *, adds: bool
    ) -> Passage:
        def settled(fact: Field) -> Inline:
            """A fact that was not edited in Word stays live. One that was becomes plain text."""
            typed, today = plain_text(fact.content), self._map.words.value(fact.name)
            if mark(fact.name + typed) in self._seal.facts or fold(typed) == fold(plain_text([today])):
                return today
            self.notes.append(
                f"{heading}: значение из данных станции заменено текстом {quoted(typed)} и больше "
                "не будет обновляться. Сами данные не изменены."
            )
            return Text(typed)

        read = rebuild(blocks_of(own), field=settled)
        if shape(read) == shape(entry.text):
            return Passage(heading, entry.text, entry.key, adds=adds)
        passage = Passage(heading, Restorer(entry.text).blocks(read), entry.key, adds=adds)
        if adds or not self._moved_on(bookmark_name(entry.key)):
            return passage
        if [piece.mark for piece in own if piece.mark] == sealed:
            return replace(passage, left_out=True, reason=_NEWER)
        self.notes.append(
            f"{heading}: текст изменен и в файле, и на сайте. Вариант из файла заменяет вариант сайта; "
            "тот остается в журнале."
        )
        return passage


def _sorted_out(
    pieces: list[Piece], text: list[str], generated: list[str]
) -> tuple[list[Piece], list[Piece], int]:
    """The station's pieces, the edited generated ones, and how many generated ones were deleted.

    LibreOffice drops the controls around generated content, so a changed piece also counts as generated
    when it stands in the place of a generated one that is gone.
    """
    sealed, present = [*text, *generated], Counter(piece.mark for piece in pieces)
    places: dict[str, deque[int]] = defaultdict(deque)
    gone = set()
    for index, each in enumerate(sealed):
        present[each] -= 1
        places[each].append(index)
        if present[each] < 0:
            gone.add(index)
    kinds: dict[int, str] = {}
    changed: list[int] = []
    reached = deleted = 0

    def settle(up_to: int) -> int:
        """Classify the changed pieces before this sealed place, and count generated ones deleted there."""
        lost = [index for index in range(reached, up_to) if index in gone]
        wanted = Counter(sealed[index][0] == TABLE_MARK for index in lost if index >= len(text))
        spare = min(len(lost), len(changed)) - wanted.total()
        for order, number in enumerate(changed):
            is_table = pieces[number].mark[0] == TABLE_MARK
            stands_in = order >= spare and wanted[is_table] > 0
            kinds[number] = "edited" if pieces[number].generated or stands_in else "own"
            wanted[is_table] -= kinds[number] == "edited"
        changed.clear()
        return (+wanted).total()

    for number, piece in enumerate(pieces):
        if places.get(piece.mark):
            index = places[piece.mark].popleft()
            deleted += settle(index)
            reached = max(reached, index + 1)
            kinds[number] = "own" if index < len(text) and not piece.generated else "unchanged"
        elif piece.mark:
            changed.append(number)
    deleted += settle(len(sealed))
    groups: dict[str, list[Piece]] = {"own": [], "edited": [], "unchanged": []}
    kind = "own"
    for number, piece in enumerate(pieces):
        kind = kinds.get(number, kind)  # only the first piece of a paragraph has a mark; the rest follow it
        groups[kind].append(piece)
    return groups["own"], groups["edited"], deleted
