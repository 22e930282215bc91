"""Small pieces of WordprocessingML. The body is written as text, which is far quicker than as elements."""

from __future__ import annotations

import re
from hashlib import sha256
from html import escape

from techmap.document.layout.paper import MM_PER_PT

NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:wp="http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing" '
    'xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" '
    'xmlns:pic="http://schemas.openxmlformats.org/drawingml/2006/picture"'
)
FONT = "Times New Roman"
FONTS = f'<w:rFonts w:ascii="{FONT}" w:hAnsi="{FONT}" w:eastAsia="{FONT}" w:cs="{FONT}"/>'
KEEP_NEXT = "<w:keepNext/>"
TAB = "<w:r><w:tab/></w:r>"
LINE_BREAK = "<w:r><w:br/></w:r>"
FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'

FACT_TAG_PREFIX = "fact:"
GENERATED_TAG = "generated"


def bookmark_name(anchor: str) -> str:
    """The Word bookmark of a section's key or a caption's anchor.

    Word allows 40 letters, digits and underscores, and ignores case. «winter-preparation» becomes
    «tm_winter_preparation»; an anchor that cannot be spelt so is shortened and given a hash, and is
    recovered by comparing with the names of the known keys.
    """
    if re.fullmatch(r"[a-z0-9-]{1,37}", anchor):
        return "tm_" + anchor.replace("-", "_")
    digest = sha256(anchor.encode(errors="replace")).hexdigest()[:10]
    return f"tmh_{re.sub(r'[^a-z0-9]', '_', anchor.lower())[:25]}_{digest}"


def twips(mm: float) -> int:
    return round(mm / MM_PER_PT * 20)


def xml_part(root: str, content: str) -> bytes:
    declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    return f"{declaration}<w:{root} {NAMESPACES}>{content}</w:{root}>".encode()


def run(text: str, properties: str = "") -> str:
    """``text`` must have been cleaned."""
    if not text:
        return ""
    properties = properties and f"<w:rPr>{properties}</w:rPr>"
    return f'<w:r>{properties}<w:t xml:space="preserve">{escape(text, quote=False)}</w:t></w:r>'


def para(style: str, content: str = "", properties: str = "") -> str:
    """``properties`` must be in the schema's order."""
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def field_start(instruction: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {escape(instruction, quote=False)} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


def field(instruction: str, result: str) -> str:
    """A field with its result already in place, so that it reads right without being updated."""
    return field_start(instruction) + run(result) + FIELD_END


def hyperlink(anchor: str, content: str) -> str:
    return f'<w:hyperlink w:anchor="{bookmark_name(anchor)}" w:history="1">{content}</w:hyperlink>'


def numbered(number_id: int, level: int) -> str:
    return f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{number_id}"/></w:numPr>'


def tab_stops(*stops: tuple[str, float], leader: str = "none") -> str:
    tabs = "".join(f'<w:tab w:val="{kind}" w:leader="{leader}" w:pos="{twips(mm)}"/>' for kind, mm in stops)
    return f"<w:tabs>{tabs}</w:tabs>"
