"""The whole document: a composed map between its title page and its closing sheets."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from stations.errors import NotFound
from stations.text import quoted
from stations.values import show_date
from techmap.document.traversal import paragraphs, rebuild
from techmap.document.tree import (
    Block,
    Document,
    Figure,
    Gap,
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
)
from techmap.maps import pictures
from techmap.maps.composing import Map
from techmap.maps.composing.desk import centred
from techmap.maps.composing.facts import division_gap
from techmap.maps.outline import wording

RAILWAY = "Государственное объединение «Белорусская железная дорога»"
TITLE = "Технологическая карта"
DEMO_NOTICE = "Демонстрационный документ: пути, штат, объемы работы и клиенты вымышлены."
BLANK_LINES = 5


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


def assemble(composed: Map, imprint: Imprint, part: str = "") -> Document:
    """With ``part``, a key or a number, that part, front section or appendix alone, numbered as in the whole."""
    name = composed.snapshot.name
    sections = [*_sections(composed), *_sheets(composed, imprint)]
    if part and not (sections := [section for section in sections if part in (section.key, section.number)]):
        raise NotFound(f"В карте нет раздела {quoted(part)}.")
    footer = DEMO_NOTICE if part and composed.snapshot.station["is_demo"] else ""
    if imprint.number and imprint.approver:
        footer = f"Редакция № {imprint.number} от {show_date(imprint.approver.day)}"
    return Document(
        f"{TITLE} эксплуатационной работы станции {name}",
        RAILWAY,
        tuple(map(_with_pictures, sections)),
        None if part else _title_page(composed, imprint),
        mark="" if imprint.number else "ПРОЕКТ",
        footer=footer,
        archival=bool(imprint.number),
    )


def _sections(composed: Map) -> Iterator[Section]:
    for part, number, entries in composed.parts:
        sections = tuple(map(composed.section, entries))
        yield from [Section(part.key, "part", number, part.title, (), sections)] if number else sections


def _with_pictures(section: Section) -> Section:
    def load(figure: Figure) -> Block:
        return (
            replace(figure, image=pictures.load(figure.image.src))
            if isinstance(figure.image, Picture)
            else figure
        )

    children = tuple(map(_with_pictures, section.children))
    return replace(section, blocks=rebuild(section.blocks, figure=load), children=children)


def _posts(composed: Map, role: str) -> list[tuple[Inline, ...]]:
    rows = composed.snapshot.outline.rows("signatories")
    blocks = [
        block for row in rows if row["role"] == role for block in wording.render(row["post"], composed.words)
    ]
    return [line.content for line in paragraphs(blocks)]


def _title_page(composed: Map, imprint: Imprint) -> TitlePage:
    snapshot, approver = composed.snapshot, imprint.approver
    division: Inline = division_gap(snapshot)
    if snapshot.station["division"]:
        division = Text(f"{snapshot.station['division']} отделение")
    posts = [(Text(approver.post),)] if approver and approver.post else _posts(composed, "approves")
    lines = [f"____________ {approver.name if approver else ''}".strip()]
    lines += [show_date(approver.day) if approver else f"«___» ___________ {imprint.year} г."]
    subtitle = ["эксплуатационной работы", f"станции {snapshot.name}", f"Код ЕСР {snapshot.esr}"]
    if imprint.effective_from:
        subtitle.append(
            f"Редакция № {imprint.number}, вводится в действие с {show_date(imprint.effective_from)}"
        )
    return TitlePage(
        ((Text(RAILWAY),), (division,)),
        ((Text("УТВЕРЖДАЮ"),), *posts, *((Text(line),) for line in lines)),
        TITLE.upper(),
        tuple(subtitle),
        DEMO_NOTICE if snapshot.station["is_demo"] else "",
        str(imprint.year),
    )


def _sheet(
    key: str, title: str, headings: list[str], lines: list[list[Inline | str]], blank: int = 0
) -> Section:
    lines = [*lines, *([] for _ in range(blank))]
    rows = [Row(tuple(map(cell, [*line, *[""] * (len(headings) - len(line))]))) for line in lines]
    table = Table((Row(tuple(map(centred, headings))),), tuple(rows), blank=True)
    return Section(key, "sheet", "", title, (Generated((table,)),))


def _signed(signature: Signature) -> list[Inline | str]:
    return [signature.post, signature.name, show_date(signature.day)]


def _sheets(composed: Map, imprint: Imprint) -> Iterator[Section]:
    def lines(verb: str, role: str, signed: tuple[Signature, ...]) -> list[list[Inline | str]]:
        """Who acted in the site, then the outline's other signatories, who sign by hand."""
        taken = {signature.post.casefold() for signature in signed}
        posts = [
            next((i for i in _flat(post) if isinstance(i, Gap)), plain_text(post))
            for post in _posts(composed, role)
        ]
        waiting = [
            post for post in posts if str(post).casefold() not in taken and not (role == "author" and signed)
        ]
        return [*([verb, *_signed(signature)] for signature in signed), *([verb, post] for post in waiting)]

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
        BLANK_LINES,
    )
    staff = composed.snapshot.rows("staff")
    yield acknowledgement_sheet(
        [], [post["name"] for post in staff for _ in range(min(post["count"] or 1, 20))]
    )


def _flat(content: tuple[Inline, ...]) -> list[Inline]:
    return [item for inline in content for item in getattr(inline, "content", [inline])]


def acknowledgement_sheet(signed: list[Signature], posts: list[str]) -> Section:
    lines = [*map(_signed, signed), *([post] for post in posts)]
    headings = ["Должность", "Фамилия и инициалы", "Дата", "Подпись"]
    return _sheet("sheet-acknowledgement", "Лист ознакомления", headings, lines, BLANK_LINES)  # type: ignore[arg-type]
