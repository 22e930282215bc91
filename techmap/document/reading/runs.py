"""The inside of a paragraph: runs, fields, links, equations, drawings and references to notes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from techmap.document.docx.markup import FACT_TAG_PREFIX
from techmap.document.docx.seal import M, W, control_tag
from techmap.document.reading.archive import Element, R, Relation, switch, too_deep
from techmap.document.reading.equations import equation_text
from techmap.document.reading.formats import Styles
from techmap.document.reading.objects import Objects
from techmap.document.tree import Break, Field, Figure, Inline, Text, plain_text

_MAX_OPEN_FIELDS = 50
_UNPRINTABLE = re.compile("[\x7f-\x9f\xad\u200b\ufeff]")
_SIGNS = {"tab": " ", "ptab": " ", "noBreakHyphen": "-"}
_PAGE_NUMBER = re.compile(r"\s*(PAGE|NUMPAGES)\b")
_GRAPHICS = {"chart": "диаграмма", "relIds": "схема SmartArt", "contentPart": "рукописный рисунок"}
_SHAPES = {"wsp", "shape", "line", "rect", "roundrect", "oval", "polyline", "curve", "arc"}
#: The Symbol font, in which older documents typed their Greek letters and signs.
_SYMBOLS = dict(
    zip(
        "abgdezhqiklmnxoprstufcywDSWFPG£³´¸±°»¹×®¬Ö¥å·-¾¢+=<>()/%",
        "αβγδεζηθικλμνξοπρστυφχψωΔΣΩΦΠΓ≤≥×÷±°≈≠·→←√∞∑•−—′+=<>()/%",
        strict=True,
    )
)


@dataclass(frozen=True, slots=True)
class Aside:
    """A text box or a note, whose blocks follow the paragraph that holds it."""

    content: Element
    label: str = ""


Found = Inline | Figure | Aside


@dataclass(slots=True)
class _OpenField:
    instruction: str = ""
    shown: bool = False  # its instruction is over and its result has begun
    result: str = ""


class RunReader:
    """Reads one part. A field may stay open across paragraphs, as a table of contents does."""

    def __init__(
        self,
        styles: Styles,
        objects: Objects,
        relations: dict[str, Relation],
        note: Callable[[str, str], Aside | None],
        *,
        page_numbers: bool = True,
    ) -> None:
        self._styles = styles
        self._objects = objects
        self._relations = relations
        self._note = note
        self._page_numbers = page_numbers
        self._fields: list[_OpenField] = []

    @property
    def in_contents(self) -> bool:
        return any(field.instruction.lstrip().startswith("TOC") for field in self._fields)

    def paragraph(self, node: Element, style: Text) -> list[Found]:
        found = list(self._read(node, style))
        for field in self._fields:  # one left unfinished must not hide the rest of the document
            field.shown = True
        return found

    def _read(self, parent: Element, style: Text) -> Iterator[Found]:
        for node in parent:
            name = node.tag.rpartition("}")[2]
            if name == "r":
                yield from self._read(node, self._styles.run(style, node.find(f"{W}rPr")))
            elif name == "t" or name in _SIGNS:
                yield from self._text(_SIGNS.get(name) or node.text or "", style)
            elif name in ("br", "cr"):
                yield Text(" ") if node.get(f"{W}type") in ("page", "column") else Break()
            elif node.tag == f"{M}oMath":
                yield Text(_UNPRINTABLE.sub("", equation_text(node)))
            elif name == "fldChar":
                yield from self._field_step(node)
            elif name == "instrText":
                if self._fields:
                    self._fields[-1].instruction = (self._fields[-1].instruction + (node.text or ""))[:2000]
            elif name == "sym":
                yield self._symbol(node, style)
            elif name in ("drawing", "pict", "object"):
                yield from self._graphic(node, "")
            elif name in ("footnoteReference", "endnoteReference"):
                if note := self._note(name.removesuffix("Reference"), node.get(f"{W}id", "")):
                    yield from (Text(note.label, script="sup"), note)
            elif not name.endswith("Pr"):
                yield from self._wrapper(node, name, style)

    def _wrapper(self, node: Element, name: str, style: Text) -> list[Found]:
        """Insertions, smart tags and whatever else Word wraps runs in give their content."""
        if name == "fldSimple" and self._is_hidden(node.get(f"{W}instr", "")):
            return []
        found = list(self._read(node, style))
        inlines = [each for each in found if isinstance(each, Inline)]
        if name == "sdt" and (tag := control_tag(node)).startswith(FACT_TAG_PREFIX) and inlines == found:
            return [Field(tag.removeprefix(FACT_TAG_PREFIX), tuple(inlines))]
        if name == "hyperlink" and (link := self._relations.get(node.get(f"{R}id", ""))):
            found += _address(link.target, plain_text(inlines))
        return found

    def _is_hidden(self, instruction: str) -> bool:
        return not self._page_numbers and bool(_PAGE_NUMBER.match(instruction))

    def _text(self, text: str, style: Text) -> Iterator[Text]:
        if all(field.shown and not self._is_hidden(field.instruction) for field in self._fields):
            if self._fields:
                self._fields[-1].result = (self._fields[-1].result + text)[:2000]
            yield Text(_UNPRINTABLE.sub("", text), style.bold, style.italic, style.underline, style.script)

    def _field_step(self, node: Element) -> Iterator[Text]:
        step = node.get(f"{W}fldCharType")
        if step == "begin":
            if len(self._fields) == _MAX_OPEN_FIELDS:
                raise too_deep()
            self._fields.append(_OpenField())
            if (box := node.find(f"{W}ffData/{W}checkBox")) is not None:
                ticked = switch(box, "checked")
                yield Text("☒" if (switch(box, "default") if ticked is None else ticked) else "☐")
        elif self._fields and step == "separate":
            self._fields[-1].shown = True
        elif self._fields:
            field = self._fields.pop()
            if link := re.match(r'\s*HYPERLINK\s+"([^"]+)"', field.instruction):
                yield from _address(link[1], field.result)
            elif not field.result and re.match(r"\s*(EQ|SYMBOL)\b", field.instruction):
                yield self._objects.omit("поле", field.instruction)

    def _symbol(self, node: Element, style: Text) -> Text:
        font, code = node.get(f"{W}font", ""), node.get(f"{W}char", "")
        if font == "Symbol" and re.fullmatch("[0-9A-Fa-f]{2,4}", code):
            sign = _SYMBOLS.get(chr(int(code[-2:], 16)))
            if sign:
                return replace(style, text=sign)
        return self._objects.omit("знак особого шрифта", font, code)

    def _graphic(self, node: Element, title: str) -> Iterator[Found]:
        """DrawingML and the older VML alike."""
        name = node.tag.rpartition("}")[2]
        if (properties := node.find("{*}docPr")) is not None:
            title = properties.get("title") or properties.get("name", "")
        if name == "txbxContent":
            yield Aside(node)
        elif (embedded := node.find("{*}OLEObject")) is not None:
            yield self._objects.omit("внедренный объект", embedded.get("ProgID", ""))
        elif name in _GRAPHICS:
            yield self._objects.omit(_GRAPHICS[name], title)
        elif name in ("blip", "imagedata"):
            if link := node.get(f"{R}embed") or node.get(f"{R}id") or node.get(f"{R}link"):
                yield self._objects.picture(self._relations.get(link), title)
        elif name == "textpath":
            yield Text(node.get("string", ""))
        elif name != "shapetype":
            found = [each for child in node for each in self._graphic(child, title)]
            if name in _SHAPES and not found:
                self._objects.omit("линия или фигура, нарисованная в Word")
            yield from found


def _address(target: str, shown: str) -> list[Text]:
    """A map is read on paper, so a link's address is spelt out unless its text already gives it."""
    bare = re.sub(r"^(https?://|mailto:)", "", target).rstrip("/")
    return [Text(f" ({target[:2000]})")] if bare != target.rstrip("/") and bare not in shown else []
