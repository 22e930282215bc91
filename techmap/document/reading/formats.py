"""Styles and automatic numbers. Word keeps neither in the text, so both are worked out here."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from techmap.document.docx.seal import W
from techmap.document.reading.archive import Element, switch, value, whole
from techmap.document.reading.pieces import Number
from techmap.document.tree import Text

_LEVELS = 9
_LONGEST_CHAIN = 20  # of styles based on one another; a longer one is a loop
_LONGEST_LABEL = 100
_ALPHABETS = {"russian": "абвгдежзиклмнопрстуфхцчшщыэюя", "letter": "abcdefghijklmnopqrstuvwxyz"}
_ROMAN = ((100, "c"), (90, "xc"), (50, "l"), (40, "xl"), (10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i"))
_SCRIPTS = {"subscript": "sub", "superscript": "sup"}


@dataclass(frozen=True, slots=True)
class Format:
    """What we keep of a paragraph's properties."""

    name: str = ""  # of its style, in lower case
    heading_level: int = 0
    list_id: str = ""
    list_level: int | None = None
    align: str = ""
    text: Text = Text("")  # noqa: RUF009 (Text is immutable)

    def under(self, properties: Element | None) -> Format:
        if properties is None:
            return self
        outline, numbering = value(properties, "outlineLvl"), properties.find(f"{W}numPr")
        level = value(numbering, "ilvl")
        return replace(
            self,
            heading_level=self.heading_level if outline is None else (whole(outline) + 1) % (_LEVELS + 1),
            list_id=value(numbering, "numId") or self.list_id,
            list_level=self.list_level if level is None else min(whole(level), _LEVELS - 1),
            align=value(properties, "jc") or self.align,
        )


def emphasised(text: Text, properties: Element | None) -> Text:
    if properties is None:
        return text
    changes: dict = {
        name: setting
        for name, tag in (("bold", "b"), ("italic", "i"), ("underline", "u"))
        if (setting := switch(properties, tag)) is not None
    }
    if (script := value(properties, "vertAlign")) is not None:
        changes["script"] = _SCRIPTS.get(script, "")
    return replace(text, **changes) if changes else text


class Styles:
    def __init__(self, root: Element | None) -> None:
        styles = [] if root is None else root.findall(f"{W}style")
        self._styles = {style.get(f"{W}styleId", ""): style for style in styles}
        self._formats: dict[str, Format] = {}

    def paragraph(self, style_id: str) -> Format:
        if style_id not in self._formats:
            found = Format()
            for style in self._chain(style_id) or [None]:  # type: ignore[list-item]
                name = (value(style, "name") or style_id).lower()
                if heading := re.fullmatch(r"(?:heading|заголовок) ?([1-9])", name):
                    found = replace(found, heading_level=int(heading[1]))
                found = replace(found, name=name)
                if style is not None:
                    found = found.under(style.find(f"{W}pPr"))
                    found = replace(found, text=emphasised(found.text, style.find(f"{W}rPr")))
            self._formats[style_id] = found
        return self._formats[style_id]

    def run(self, text: Text, properties: Element | None) -> Text:
        if style_id := value(properties, "rStyle"):
            own = self.paragraph(style_id).text
            text = Text(
                "",
                text.bold or own.bold,
                text.italic or own.italic,
                text.underline,  # a character style underlines links, which are plain text here
                own.script or text.script,
            )
        return emphasised(text, properties)

    def _chain(self, style_id: str | None) -> list[Element]:
        chain: list[Element] = []
        while style_id in self._styles and len(chain) < _LONGEST_CHAIN:
            chain.insert(0, self._styles[style_id])
            style_id = value(chain[0], "basedOn")
        return chain


@dataclass(frozen=True, slots=True)
class _Level:
    start: int = 1
    kind: str = "bullet"
    pattern: str = ""
    style: str = ""


def _levels(elements: list[Element]) -> dict[int, _Level]:
    return {
        whole(level.get(f"{W}ilvl")): _Level(
            whole(value(level, "start"), 1),
            value(level, "numFmt") or "decimal",
            (value(level, "lvlText") or "")[:_LONGEST_LABEL],
            value(level, "pStyle") or "",
        )
        for level in elements[:_LEVELS]
    }


class Counters:
    """Counts the numbered paragraphs as Word does: lists of one definition share their count."""

    def __init__(self, root: Element | None) -> None:
        self._lists: dict[str, tuple[str, dict[int, _Level]]] = {}
        self._restarts: dict[str, dict[int, int]] = {}
        self._counts: dict[str, dict[int, int]] = {}
        if root is None:
            return
        abstract = {each.get(f"{W}abstractNumId", ""): each for each in root.iterfind(f"{W}abstractNum")}
        levels = {name: _levels(each.findall(f"{W}lvl")) for name, each in abstract.items()}
        by_style = {style: name for name, each in abstract.items() if (style := value(each, "styleLink"))}
        homes = {
            name: by_style.get(value(each, "numStyleLink") or "", name) for name, each in abstract.items()
        }
        for item in root.iterfind(f"{W}num"):
            list_id, home = item.get(f"{W}numId", ""), homes.get(value(item, "abstractNumId") or "", "")
            overridden = _levels(item.findall(f"{W}lvlOverride/{W}lvl"))
            self._lists[list_id] = home, levels.get(home, {}) | overridden
            self._restarts[list_id] = {
                whole(override.get(f"{W}ilvl")): whole(start)
                for override in item.iterfind(f"{W}lvlOverride")
                if (start := value(override, "startOverride"))
            }

    def next(self, paragraph: Format, style_id: str) -> Number | None:
        if paragraph.list_id in ("", "0"):
            return None
        home, levels = self._lists.get(paragraph.list_id, ("", {}))
        index = paragraph.list_level
        if index is None:
            index = next((n for n, level in levels.items() if style_id and level.style == style_id), 0)
        level, counts = levels.get(index, _Level()), self._counts.setdefault(home, {})
        restart = self._restarts.get(paragraph.list_id, {}).pop(index, None)
        counts[index] = counts.get(index, level.start - 1) + 1 if restart is None else restart
        for deeper in range(index + 1, _LEVELS):
            counts.pop(deeper, None)
        if level.kind == "bullet":
            return Number("", index, counts[index], compound=False)

        def step(match: re.Match[str]) -> str:
            shown = levels.get(int(match[1]) - 1, _Level())
            return _spelt(counts.setdefault(int(match[1]) - 1, shown.start), shown.kind)

        label = " ".join(re.sub("%([1-9])", step, level.pattern).split())
        simple = re.fullmatch(r"\(?%[1-9][.)]?", level.pattern.strip())
        return Number(label, index, counts[index], compound=not simple) if label else None


def _spelt(count: int, kind: str) -> str:
    kind, text = kind.lower(), str(count)
    if kind == "none":
        return ""
    alphabet = next((letters for name, letters in _ALPHABETS.items() if name in kind), "")
    if alphabet and 0 < count < 400:
        text = alphabet[(count - 1) % len(alphabet)] * ((count - 1) // len(alphabet) + 1)
    elif "roman" in kind and 0 < count < 400:
        text = ""
        for size, letters in _ROMAN:
            times, count = divmod(count, size)
            text += letters * times
    return text.upper() if "upper" in kind else text
