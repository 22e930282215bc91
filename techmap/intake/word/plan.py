"""What an import would do: the file's passages with their places, the facts offered, and the remarks."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from hashlib import sha256

from stations.access import Actor, Right
from stations.errors import Refused
from stations.models import Station
from stations.schema.table import fingerprint
from stations.text import quoted
from techmap.composer.composing.map import Map
from techmap.document.docx.seal import Seal
from techmap.document.layout.pictures import raster
from techmap.document.reading import Piece, WordFile, WordFileError, read_docx, read_seal
from techmap.document.richtext import MAX_CHARACTERS, to_html
from techmap.document.traversal import rebuild
from techmap.document.tree import Block, Figure, Picture, Table, paragraph, walk_blocks
from techmap.intake.word.block_matching import contains, shape
from techmap.intake.word.offers import Offer, recognise
from techmap.intake.word.passages import Passage, aside, split, titled
from techmap.intake.word.round_trip import Returned, is_ours
from techmap.maps import pictures, printing
from techmap.maps.models import Draft
from techmap.maps.snapshots import snapshot_of

__all__ = ["Plan", "make_plan"]

MAX_PASSAGES = 400
MAX_OFFERS = 60
#: A passage's length with its markup; it leaves room in a subsection for the text that is there.
LONGEST_PASSAGE = MAX_CHARACTERS * 9 // 10
_REPEATED = "Этот файл уже загружали, и текст подраздела оставлен таким, каким стал с тех пор."


@dataclass(frozen=True)
class Plan:
    sha256: str
    map: Map  # the draft as it is, texts only
    passages: list[Passage]
    offers: list[Offer]
    pictures: dict[str, bytes]  # those that the station does not have yet, by their future addresses
    notes: list[str]
    omissions: list[str]
    is_ours: bool

    @property
    def version(self) -> str:
        """Changes when the preview would no longer be true."""
        data = self.map.snapshot.data
        return fingerprint([data.texts, str(data.outline), data.facts])

    @property
    def sound_offers(self) -> list[int]:
        """For each fact table, the index of the first offer that can be stored."""
        sound = {each.table.key: n for n, each in reversed(list(enumerate(self.offers))) if not each.problem}
        return sorted(sound.values())

    @property
    def known_offers(self) -> list[int]:
        """Those of an old map that the facts already hold: left in the text, they would print twice."""
        return [n for n in self.sound_offers if not (self.offers[n].changes or self.is_ours)]

    def is_in_draft(self, passage: Passage) -> bool:
        if not passage.key:
            return False
        text = self.map.entries[passage.key].text
        if passage.adds or passage.reason == _REPEATED:
            return contains(text, passage.blocks)
        return shape(text) == shape(passage.blocks)


def make_plan(actor: Actor, station: Station, data: bytes) -> Plan:
    actor.require(Right.EDIT_DRAFT, station)
    try:
        file = read_docx(data)
    except WordFileError as error:
        raise Refused(str(error)) from None
    if not file.pieces:
        raise Refused(
            " ".join(["В документе нет текста.", *(f"Не перенесено: {o}." for o in file.omissions)])
        )
    composed = Map(snapshot_of(station), texts_only=True)
    album = _Album(composed)
    file = album.addressed(file)
    notes: list[str] = []
    if ours := is_ours(file, composed):
        returned = _returned(file, station, composed)
        passages, notes = list(returned.passages()), returned.notes
    else:
        passages = split(file.pieces, composed)
        passages += aside("Колонтитулы", file.margins, "Колонтитулы карты составляются автоматически.")
    passages += aside("Примечания рецензентов", file.comments, "Примечания на полях документа.")
    passages = [each for passage in _few(passages) for each in _short(passage)]
    digest = sha256(data).hexdigest()
    earlier = station.imported_files.filter(sha256=digest).values_list("keys", flat=True).first()
    entries = composed.entries.values() if earlier is not None else ()
    written = {
        entry.key for entry in entries if entry.stored and (entry.is_own or entry.key in (earlier or ()))
    }
    passages = [replace(p, left_out=True, reason=_REPEATED) if p.key in written else p for p in passages]
    offers = _offers(actor, station, passages, composed)
    omissions = file.omissions + album.unreadable
    return Plan(digest, composed, passages, offers, album.new, list(dict.fromkeys(notes)), omissions, ours)


def _returned(file: WordFile, station: Station, composed: Map) -> Returned:
    """A file that lost its seal with its properties is compared with the draft as it would print now."""

    @cache
    def present() -> Seal:
        seal = read_seal(printing.draft_file(station, "docx"))
        assert seal is not None
        return seal

    def moved_on(section: str) -> bool:
        is_its_draft = has_draft and seal.title == present().title
        return is_its_draft and seal.texts.get(section) != present().texts.get(section)

    seal, has_draft = file.seal or present(), Draft.objects.filter(station=station).exists()
    return Returned(file, seal, composed, moved_on)


class _Album:
    """Gives each picture the address that it has on the site, or will have once stored."""

    def __init__(self, composed: Map) -> None:
        self._map = composed
        self._addresses: dict[bytes, str] | None = None
        self.new: dict[str, bytes] = {}
        self.unreadable: list[str] = []

    def addressed(self, file: WordFile) -> WordFile:
        def each(pieces: list[Piece]) -> list[Piece]:
            return [replace(p, block=rebuild([p.block], figure=self._figure)[0]) for p in pieces]

        return replace(
            file, pieces=each(file.pieces), margins=each(file.margins), comments=each(file.comments)
        )

    def _printed(self) -> dict[bytes, str]:
        """The draft's pictures as our Word file holds them."""
        blocks = (block for entry in self._map.entries.values() for block in walk_blocks(entry.text))
        sources = {b.image.src for b in blocks if isinstance(b, Figure) and isinstance(b.image, Picture)}
        return {raster(pictures.load(source)).data: source for source in sources}

    def _figure(self, figure: Figure) -> Block:
        assert isinstance(figure.image, Picture)
        if self._addresses is None:
            self._addresses = self._printed()
        data, name = figure.image.data, figure.image.src.rpartition("/")[2]
        if data not in self._addresses:
            try:
                stored = pictures.normalised(data)
            except Refused:
                self._addresses[data] = ""
                self.unreadable.append(f"нечитаемый рисунок «{name}»")
            else:
                self._addresses[data] = pictures.address(sha256(stored).hexdigest())
                self.new[self._addresses[data]] = stored
        if not self._addresses[data]:
            return paragraph(f"[не перенесено: нечитаемый рисунок «{name}»]")
        return replace(figure, image=Picture(b"", 0, 0, self._addresses[data]))


def _few(passages: list[Passage]) -> list[Passage]:
    """No one would place thousands of passages one by one, so those past the limit make one."""
    if len(passages) <= MAX_PASSAGES:
        return passages
    rest = tuple(block for passage in passages[MAX_PASSAGES:] for block in titled(passage))
    reason = f"В файле больше {MAX_PASSAGES} фрагментов; остальные собраны вместе."
    return [*passages[:MAX_PASSAGES], Passage("Окончание документа", rest, reason=reason, is_titled=False)]


def _short(passage: Passage) -> Iterator[Passage]:
    """What one subsection cannot hold goes on in the tray."""
    stretches: list[list[Block]] = [[]]
    length = 0
    for block in passage.blocks:
        size = len(to_html([block]))
        if size > LONGEST_PASSAGE:
            raise Refused(
                f"Под заголовком {quoted(passage.heading)} есть таблица, список или абзац длиннее "
                f"{LONGEST_PASSAGE // 1000} тыс. знаков с разметкой. Разделите их на несколько."
            )
        if length + size > LONGEST_PASSAGE:
            stretches.append([])
            length = 0
        stretches[-1].append(block)
        length += size
    yield replace(passage, blocks=tuple(stretches[0]))
    for number, blocks in enumerate(stretches[1:], 2):
        reason = "Текст не помещается в один подраздел."
        yield Passage(f"{passage.heading}, часть {number}", tuple(blocks), reason=reason, is_titled=False)


def _offers(actor: Actor, station: Station, passages: list[Passage], composed: Map) -> list[Offer]:
    offers: list[Offer] = []
    for passage in passages:
        entry = composed.entries.get(passage.key or passage.near)
        shown = {insert.show.removeprefix("table:") for insert in entry.declared.inserts} if entry else set()
        for block in passage.blocks:
            if isinstance(block, Table) and len(offers) < MAX_OFFERS and (offer := recognise(block, shown)):
                offer.try_out(actor, station)
                offers.append(offer)
    return offers
