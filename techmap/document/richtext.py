"""Users' rich text: any HTML read into tree blocks, and blocks written as the HTML that we store.

Stored HTML is always written from the tree, so it holds nothing that the tree cannot express.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from html import escape
from itertools import groupby

import lxml.html
import nh3
from lxml.html import HtmlElement

from techmap.document.tree import (
    Align,
    Block,
    Break,
    Caption,
    Cell,
    Field,
    Figure,
    Inline,
    ItemList,
    Paragraph,
    Picture,
    Row,
    Table,
    Text,
    plain_text,
)

__all__ = ["RichTextError", "read_html", "to_html"]

MAX_CHARACTERS = 1_000_000
MAX_NESTING = 10
MAX_TABLE_COLUMNS = 63  # Word's own limit
_MAX_OPEN_TAGS = 150

_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}
_PARAGRAPHS = {"p", "div", "blockquote", "pre", "li", "dt", "dd", "caption", "figcaption", *_HEADINGS}
_PARAGRAPHS |= {"address", "article", "aside", "center", "footer", "header", "hr", "section"}
_MARKS = {"b": "bold", "strong": "bold", "i": "italic", "em": "italic", "u": "underline"}
_TAGS = {"br", "span", "sub", "sup", "ul", "ol", "table", "thead", "tbody", "tr", "td", "th", "figure", "img"}
_ATTRIBUTES = {
    "p": {"style"},
    "b": {"style"},
    "span": {"data-fact", "style"},
    "img": {"src"},
    "td": {"colspan", "rowspan", "data-align"},
    "th": {"colspan", "rowspan", "data-align"},
}
_ALIGNMENTS: dict[str | None, Align] = {"center": "center", "right": "right"}
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_SPACES = re.compile("[ \t-\r]+")
_TAG_OR_COMMENT = re.compile(r"(?s)<!--.*?(?:-->|\Z)|<(/?)([a-zA-Z][^\s/<>]*)")
_VOID_TAGS = {"br", "hr", "img"}
_UNCLOSED_TAGS = {"p", "li", "dt", "dd", "td", "th", "tr", "col", "meta", "link", "input", "wbr", *_VOID_TAGS}
_WORD_LIST_LEVEL = re.compile(r"mso-list:\s*(l[0-9]+)\s+level([1-9])")


class RichTextError(ValueError):
    """Text beyond the limits. The message is for the user."""


def read_html(html: str) -> tuple[Block, ...]:
    """Keep paragraphs, lists, tables, pictures and emphasis; drop all other markup but not its text."""
    if len(html) > MAX_CHARACTERS:
        raise RichTextError(
            "Текст подраздела длиннее миллиона знаков. Разделите его на несколько подразделов."
        )
    # Checked twice: deep markup stalls the sanitiser, and lxml silently drops what lies too deep.
    _check_depth(html, _UNCLOSED_TAGS)
    known = nh3.clean(
        _printable(html),
        tags=_TAGS | _PARAGRAPHS | set(_MARKS),
        clean_content_tags={"script", "style", "title"},
        attributes=_ATTRIBUTES,
    )
    _check_depth(known, _VOID_TAGS)
    root = lxml.html.document_fromstring(f"<body>{_printable(known)}</body>")[0]
    _restore_word_lists(root)
    return _blocks(root, 0)


def _printable(html: str) -> str:
    return _SPACES.sub(" ", _UNPRINTABLE.sub("", html))


def _check_depth(html: str, unclosed: set[str]) -> None:
    opened: Counter[str] = Counter()
    depth = 0
    for match in _TAG_OR_COMMENT.finditer(html):
        tag = (match[2] or "").lower()
        if not tag or tag in unclosed or (match[1] and not opened[tag]):
            continue
        change = -1 if match[1] else 1
        opened[tag] += change
        depth += change
        if depth > _MAX_OPEN_TAGS:
            raise RichTextError("Разметка текста вложена слишком глубоко.")


def _restore_word_lists(root: HtmlElement) -> None:
    """Word copies a list as paragraphs, each with its level in its style and its marker as text."""
    open_lists: list[tuple[int, str, HtmlElement]] = []  # level, Word's name of the list, element
    for item in root.findall(".//p[@style]"):
        if not (place := _WORD_LIST_LEVEL.search(item.get("style", ""))):
            continue
        name, level = place[1], int(place[2])
        if open_lists and (
            item.getprevious() is not open_lists[0][2] or (open_lists[0][2].tail or "").strip()
        ):
            open_lists.clear()
        while open_lists and open_lists[-1][0] >= level and open_lists[-1][:2] != (level, name):
            open_lists.pop()
        marker = _take_word_marker(item)
        if not open_lists or open_lists[-1][0] < level:
            started = root.makeelement("ol" if re.search(r"\d|\w[.)]", marker) else "ul")
            if open_lists:
                open_lists[-1][2][-1].append(started)
            else:
                item.addprevious(started)
            open_lists.append((level, name, started))
        outermost = open_lists[0][2]
        outermost.tail, item.tail, item.tag = item.tail, None, "li"
        open_lists[-1][2].append(item)


def _take_word_marker(item: HtmlElement) -> str:
    for span in item.iter("span"):
        if re.search(r"(?i)mso-list:\s*ignore", span.get("style", "")):
            marker = span.text_content()
            span.drop_tree()
            return marker
    return ""


def _blocks(parent: HtmlElement, depth: int) -> tuple[Block, ...]:
    if depth > MAX_NESTING:
        raise RichTextError(f"Списки и таблицы вложены друг в друга глубже {MAX_NESTING} уровней.")
    return gather(_content(parent, Text(""), depth))


def gather(pieces: Iterable[Inline | Block | None]) -> tuple[Block, ...]:
    """Blocks from a stream in which inlines make up paragraphs, and ``None`` ends one."""
    blocks: list[Block] = []
    line: list[Inline] = []
    for piece in (*pieces, None):
        if isinstance(piece, Inline):
            line.append(piece)
            continue
        if content := joined(line):
            blocks.append(Paragraph(content))
        line = []
        if piece is not None:
            blocks.append(piece)
    return tuple(blocks)


def joined(inlines: Iterable[Inline]) -> tuple[Inline, ...]:
    """Neighbours of one style as one text, with single spaces and nothing blank at the ends."""
    merged: list[Inline] = []
    for style, group in groupby(inlines, _style_of):
        if style is None:
            merged += group
        elif text := _SPACES.sub(" ", plain_text(group)):
            merged.append(replace(style, text=text))
    for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
        while merged and isinstance(edge := merged[end], Text | Break):
            if isinstance(edge, Text) and strip(edge.text):
                merged[end] = replace(edge, text=strip(edge.text))
                break
            del merged[end]
    return tuple(merged)


def _style_of(inline: Inline) -> Text | None:
    return replace(inline, text="") if isinstance(inline, Text) else None


def _content(parent: HtmlElement, style: Text, depth: int) -> Iterator[Inline | Block | None]:
    if parent.text:
        yield replace(style, text=parent.text)
    for child in parent:
        yield from _element(child, style, depth)
        if child.tail:
            yield replace(style, text=child.tail)


def _element(node: HtmlElement, style: Text, depth: int) -> Iterator[Inline | Block | None]:
    tag = node.tag
    if tag == "br":
        yield Break()
    elif name := node.get("data-fact"):
        yield Field(name, (Text(_SPACES.sub(" ", node.text_content())),))
    elif tag in ("ul", "ol"):
        yield _list(node, depth + 1)
    elif tag == "table":
        for caption in node.findall("caption"):
            yield from _element(caption, style, depth)
        yield _table(node, depth + 1)
    elif tag == "img":
        yield Figure(Picture(b"", 0, 0, node.get("src", "")))
    elif tag == "figure" and len(node.findall(".//img")) == 1:
        title = " ".join(node.text_content().split())
        source = node.findall(".//img")[0].get("src", "")
        yield Figure(Picture(b"", 0, 0, source), Caption("", "", title) if title else None)
    elif tag in _HEADINGS:
        for block in gather(_content(node, style, depth)):
            yield replace(block, style="lead") if isinstance(block, Paragraph) else block
    elif tag in _PARAGRAPHS:
        yield from (None, *_content(node, style, depth), None)
    elif re.search(r"(?<![\w-])font-weight:\s*normal", node.get("style", "")):  # Google Docs' outer <b>
        yield from _content(node, replace(style, bold=False), depth)
    else:
        change: dict = (
            {_MARKS[tag]: True} if tag in _MARKS else {"script": tag} if tag in ("sub", "sup") else {}
        )
        yield from _content(node, replace(style, **change), depth)


def _list(node: HtmlElement, depth: int) -> ItemList | None:
    items = [gather([Text(node.text or "")])]
    for child in node:
        if child.tag == "li" or depth > MAX_NESTING:
            items.append(_blocks(child, depth))
        else:  # a nested list written beside its item, as old editors do
            items[-1] += gather(_element(child, Text(""), depth))
        items[-1] += gather([Text(child.tail or "")])
    filled = tuple(filter(None, items))
    return ItemList(filled, ordered=node.tag == "ol") if filled else None


def _table(node: HtmlElement, depth: int) -> Table | None:
    header: list[Row] = []
    body: list[Row] = []
    lines = node.xpath("./tr | ./*/tr")
    for index, line in enumerate(lines):
        cells = tuple(
            Cell(
                _blocks(cell, depth),
                _span(cell.get("colspan"), MAX_TABLE_COLUMNS),
                _span(cell.get("rowspan"), len(lines) - index),
                _ALIGNMENTS.get(cell.get("data-align"), "left"),
            )
            for cell in line
        )
        if sum(cell.colspan for cell in cells) > MAX_TABLE_COLUMNS:
            raise RichTextError(f"В таблице не может быть больше {MAX_TABLE_COLUMNS} столбцов.")
        (header if not body and all(cell.tag == "th" for cell in line) else body).append(Row(cells))
    if any(index + cell.rowspan > len(header) for index, row in enumerate(header) for cell in row.cells):
        header, body = [], header + body
    return Table(tuple(header), tuple(body)) if any(row.cells for row in header + body) else None


def _span(value: str | None, most: int) -> int:
    return min(int(value), most) if value and re.fullmatch("[1-9][0-9]{0,5}", value) else 1


def to_html(blocks: Iterable[Block]) -> str:
    return "".join(map(_block_html, blocks))


def _block_html(block: Block) -> str:
    match block:
        case Paragraph(content, style):
            tag = "h4" if style == "lead" else "p"
            return f"<{tag}>{''.join(map(_inline_html, content))}</{tag}>"
        case ItemList(items, ordered):
            tag = "ol" if ordered else "ul"
            return f"<{tag}>{''.join(f'<li>{to_html(item)}</li>' for item in items)}</{tag}>"
        case Table(header, rows):
            lines = [_row_html(row, "th") for row in header] + [_row_html(row, "td") for row in rows]
            return f"<table><tbody>{''.join(lines)}</tbody></table>"
        case Figure(Picture(src=src), caption):
            title = escape(caption.title, quote=False) if caption else ""
            return f'<figure><img src="{escape(src)}"><figcaption>{title}</figcaption></figure>'
    raise TypeError(f"{type(block).__name__} cannot be part of a user's text")


def _row_html(row: Row, tag: str) -> str:
    cells = []
    for cell in row.cells:
        options = (
            ("colspan", cell.colspan, 1),
            ("rowspan", cell.rowspan, 1),
            ("data-align", cell.align, "left"),
        )
        attributes = "".join(f' {name}="{value}"' for name, value, usual in options if value != usual)
        cells.append(f"<{tag}{attributes}>{to_html(cell.blocks)}</{tag}>")
    return f"<tr>{''.join(cells)}</tr>"


def _inline_html(inline: Inline) -> str:
    if isinstance(inline, Break):
        return "<br>"
    html = escape(plain_text([inline]), quote=False)
    if isinstance(inline, Field):
        return f'<span data-fact="{escape(inline.name)}">{html}</span>'
    if isinstance(inline, Text):
        tags = (inline.script, inline.underline and "u", inline.italic and "em", inline.bold and "strong")
        for tag in filter(None, tags):
            html = f"<{tag}>{html}</{tag}>"
    return html
