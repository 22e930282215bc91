"""The whole document: a composed map between its title page and its closing sheets."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from math import ceil

from stations.errors import NotFound
from stations.text import quoted, show_date
from techmap.composer.composing.cells import centred, row
from techmap.composer.composing.map import Map
from techmap.composer.outline import wording
from techmap.document.traversal import paragraphs, rebuild
from techmap.document.tree import (
    Block,
    Cell,
    Document,
    Figure,
    Generated,
    Inline,
    Picture,
    Row,
    Section,
    Table,
    Text,
    TitlePage,
    cell,
    plain_text,
    walk_blocks,
)

RAILWAY = "Государственное объединение «Белорусская железная дорога»"
TITLE = "Технологическая карта"
DEMO_NOTICE = "Демонстрационный документ: пути, штат, объемы работы и клиенты вымышлены."
#: A sheet that is continued by hand has at least this many lines, and this many of them empty.
SHEET_LINES, BLANK_LINES = 20, 5
#: A picture in an appendix gets a landscape page if it is wider than this and than its own height.
LANDSCAPE_PX = 1000

Line = Sequence[Cell | str]
#: Gives the picture that a text shows at this address.
LoadPicture = Callable[[str], Picture]


@dataclass(frozen=True)
class Signature:
    post: str
    name: str
    day: date


@dataclass(frozen=True)
class PastEdition:
    number: int
    approved_on: date
    effective_from: date
    summary: str


@dataclass(frozen=True)
class Imprint:
    """What a document says of its own approval. A draft has a year and no number."""

    year: int
    number: int | None = None
    effective_from: date | None = None
    approver: Signature | None = None
    author: Signature | None = None
    agreements: tuple[Signature, ...] = ()
    editions: tuple[PastEdition, ...] = ()


def _no_pictures(src: str) -> Picture:
    raise NotFound(f"В тексте есть рисунок {src}, а хранилище рисунков не указано.")


def assemble(
    composed: Map, imprint: Imprint, part: str = "", *, load_picture: LoadPicture = _no_pictures
) -> Document:
    """With ``part``, a key or a number, that part or appendix alone, numbered as in the whole."""
    sections = [*_sections(composed), *_sheets(composed, imprint)]
    if part and not (sections := [section for section in sections if part in (section.key, section.number)]):
        raise NotFound(f"В карте нет раздела {quoted(part)}.")
    footer = DEMO_NOTICE if part and composed.snapshot.station.is_demo else ""
    if imprint.number:
        day = imprint.approver.day if imprint.approver else imprint.effective_from
        footer = f"Редакция № {imprint.number}" + (f" от {show_date(day)}" if day else "")
    return Document(
        f"{TITLE} эксплуатационной работы {composed.snapshot.point.titled('gent')}",
        RAILWAY,
        tuple(_with_pictures(section, load_picture) for section in sections),
        None if part else _title_page(composed, imprint),
        mark="" if imprint.number else "ПРОЕКТ",
        footer=footer,
        archival=bool(imprint.number),
    )


def _sections(composed: Map) -> Iterator[Section]:
    for part, number, entries in composed.parts:
        sections = tuple(map(composed.section, entries))
        yield from [Section(part.key, "part", number, part.title, (), sections)] if number else sections


def _with_pictures(section: Section, load_picture: LoadPicture) -> Section:
    def load(figure: Figure) -> Block:
        if not isinstance(figure.image, Picture):
            return figure
        image = load_picture(figure.image.src)
        is_wide = image.width_px > max(image.height_px, LANDSCAPE_PX)
        return replace(figure, image=image, landscape=is_wide and section.kind == "appendix")

    children = tuple(_with_pictures(child, load_picture) for child in section.children)
    has_figures = any(isinstance(block, Figure) for block in walk_blocks(section.blocks))
    blocks = rebuild(section.blocks, figure=load) if has_figures else section.blocks
    return replace(section, blocks=blocks, children=children)


def _posts(composed: Map, role: str) -> list[tuple[Inline, ...]]:
    """A post whose condition is still open is listed; the station's own additions come last."""
    snapshot = composed.snapshot
    posts = [
        each.post
        for each in snapshot.outline.content.signatories
        if each.role == role and wording.decide(each.when, composed.words) is not False
    ]
    blocks = [block for post in posts for block in wording.render(post, composed.words)]
    added = [(Text(row["post"]),) for row in snapshot.rows("signatories") if role == "agrees"]
    return [*(line.content for line in paragraphs(blocks)), *added]


def _title_page(composed: Map, imprint: Imprint) -> TitlePage:
    snapshot, approver = composed.snapshot, imprint.approver
    division: Inline = snapshot.division_gap()
    if snapshot.station.division:
        division = Text(f"{snapshot.station.division} отделение")
    posts = [(Text(approver.post),)] if approver and approver.post else _posts(composed, "approves")
    lines = [f"__________ {approver.name if approver else '_' * 16}"]
    lines += [show_date(approver.day) if approver else f"«___» ___________ {imprint.year} г."]
    subtitle = ["эксплуатационной работы", snapshot.point.titled("gent"), f"Код ЕСР {snapshot.esr}"]
    if imprint.effective_from:
        subtitle.append(
            f"Редакция № {imprint.number}, вводится в действие с {show_date(imprint.effective_from)}"
        )
    return TitlePage(
        ((Text(RAILWAY),), (division,)),
        ((Text("УТВЕРЖДАЮ"),), *posts, *((Text(line),) for line in lines)),
        TITLE.upper(),
        tuple(subtitle),
        DEMO_NOTICE if snapshot.station.is_demo else "",
        str(imprint.year),
    )


def _sheet(
    key: str, title: str, headings: list[str], lines: Sequence[Line], *, blank: bool = False
) -> Section:
    if blank:
        lines = [*lines, *[()] * max(SHEET_LINES - len(lines), BLANK_LINES)]
    rows = [row("", *line, *[""] * (len(headings) - len(line))) for line in lines]
    table = Table((Row(tuple(map(centred, headings))),), tuple(rows), blank=True)
    return Section(key, "sheet", "", title, (Generated((table,)),))


def _signed(signature: Signature) -> list[str]:
    return [signature.post, signature.name, show_date(signature.day)]


def _sheets(composed: Map, imprint: Imprint) -> Iterator[Section]:
    def lines(verb: str, role: str, signed: tuple[Signature, ...]) -> list[Line]:
        """Who acted in the site, then the outline's other signatories, who sign by hand."""
        taken = {signature.post.casefold() for signature in signed}
        posts = [] if role == "author" and signed else _posts(composed, role)
        waiting = [cell(*_flat(post)) for post in posts if plain_text(post).casefold() not in taken]
        done: list[Line] = [(verb, *_signed(signature)) for signature in signed]
        return done + [(verb, post) for post in waiting]

    authors = (imprint.author,) if imprint.author else ()
    yield _sheet(
        "sheet-agreement",
        "Лист согласования",
        ["Действие", "Должность", "Фамилия и инициалы", "Дата", "Подпись"],
        lines("Разработал", "author", authors) + lines("Согласовано", "agrees", imprint.agreements),
    )
    yield _sheet(
        "sheet-changes",
        "Лист регистрации изменений",
        ["Редакция", "Дата утверждения", "Дата введения", "Содержание изменений", "Подпись"],
        [
            [str(e.number), show_date(e.approved_on), show_date(e.effective_from), e.summary]
            for e in imprint.editions
        ],
        blank=True,
    )
    staff = composed.snapshot.rows("staff")
    yield acknowledgement_sheet(
        [], [post["name"] for post in staff for _ in range(min(ceil(post["count"] or 1), 20))]
    )


def _flat(content: tuple[Inline, ...]) -> list[Inline]:
    return [item for inline in content for item in getattr(inline, "content", [inline])]


def acknowledgement_sheet(signed: list[Signature], posts: list[str]) -> Section:
    lines: list[Line] = [*map(_signed, signed), *([post] for post in posts)]
    headings = ["Должность", "Фамилия и инициалы", "Дата", "Подпись"]
    return _sheet("sheet-acknowledgement", "Лист ознакомления", headings, lines, blank=True)
