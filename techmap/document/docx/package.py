"""The parts of the Word file and their relationships."""

from __future__ import annotations

from collections.abc import Callable
from datetime import UTC, datetime
from io import BytesIO

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.package import OpcPackage
from docx.opc.packuri import PackURI
from docx.opc.part import Part

from techmap.document.docx.drawings import Drawings, Sized
from techmap.document.docx.markup import xml_part
from techmap.document.docx.seal import Seal
from techmap.document.docx.styles import styles_part
from techmap.document.layout.pictures import Raster
from techmap.document.layout.typography import clean
from techmap.document.tree import Document

_LONGEST_PROPERTY = 255

# No updateFields: it makes Word ask a question on opening, and every field already has its result.
_SETTINGS = (
    '<w:zoom w:percent="100"/><w:defaultTabStop w:val="709"/><w:autoHyphenation/>'
    '<w:consecutiveHyphenLimit w:val="3"/><w:doNotHyphenateCaps/>'
    '<w:characterSpacingControl w:val="doNotCompress"/><w:compat><w:doNotExpandShiftReturn/>'
    '<w:compatSetting w:name="compatibilityMode" '
    'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'
    '</w:compat><m:mathPr><m:mathFont m:val="Cambria Math"/><m:brkBin m:val="repeat"/></m:mathPr>'
    '<w:themeFontLang w:val="ru-RU"/><w:decimalSymbol w:val=","/><w:listSeparator w:val=";"/>'
)
# Lets a computer without these fonts choose a substitute with Cyrillic letters.
_FONTS = "".join(
    f'<w:font w:name="{name}"><w:charset w:val="CC"/><w:family w:val="roman"/>'
    '<w:pitch w:val="variable"/></w:font>'
    for name in ("Times New Roman", "Cambria Math")
)


class _LatePart(Part):
    """Its content is not known yet when it is added, and is asked for when the file is saved."""

    def __init__(self, name: str, content_type: str, content: Callable[[], bytes]) -> None:
        super().__init__(PackURI(f"/word/{name}"), content_type)
        self._content = content

    def before_marshal(self) -> None:
        self._blob = self._content()


class Package:
    def __init__(self, drawings: Drawings) -> None:
        self._package = OpcPackage()
        self._document_xml = b""
        self._main = _LatePart("document.xml", CONTENT_TYPE.WML_DOCUMENT_MAIN, lambda: self._document_xml)
        self._package.relate_to(self._main, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
        self._drawings = drawings
        self._images: dict[Raster | Sized, str] = {}

    def add_image(self, image: Raster | Sized) -> str:
        """The image's relationship id. An image used twice is stored once."""
        if image not in self._images:
            kind = image.format if isinstance(image, Raster) else "png"
            part = _LatePart(
                f"media/image{len(self._images) + 1}.{kind}",
                f"image/{kind}",
                lambda: image.data if isinstance(image, Raster) else self._drawings.png(image),
            )
            self._images[image] = self._main.relate_to(part, RELATIONSHIP_TYPE.IMAGE)
        return self._images[image]

    def add_header(self, number: int, content: str) -> str:
        data = xml_part("hdr", content)
        return self._add(f"header{number}.xml", CONTENT_TYPE.WML_HEADER, RELATIONSHIP_TYPE.HEADER, data)

    def add_footer(self, number: int, content: str) -> str:
        data = xml_part("ftr", content)
        return self._add(f"footer{number}.xml", CONTENT_TYPE.WML_FOOTER, RELATIONSHIP_TYPE.FOOTER, data)

    def save(self, document: Document, body: str, numbering: bytes) -> bytes:
        self._document_xml = xml_part("document", f"<w:body>{body}</w:body>")
        settings = xml_part("settings", _SETTINGS)
        self._add("styles.xml", CONTENT_TYPE.WML_STYLES, RELATIONSHIP_TYPE.STYLES, styles_part())
        self._add("numbering.xml", CONTENT_TYPE.WML_NUMBERING, RELATIONSHIP_TYPE.NUMBERING, numbering)
        self._add("settings.xml", CONTENT_TYPE.WML_SETTINGS, RELATIONSHIP_TYPE.SETTINGS, settings)
        fonts = xml_part("fonts", _FONTS)
        self._add("fontTable.xml", CONTENT_TYPE.WML_FONT_TABLE, RELATIONSHIP_TYPE.FONT_TABLE, fonts)

        properties = self._package.core_properties
        properties.title = clean(document.title)[:_LONGEST_PROPERTY]
        properties.author = properties.last_modified_by = clean(document.author)[:_LONGEST_PROPERTY]
        properties.language = "ru-RU"
        properties.created = properties.modified = datetime.now(UTC)

        seal = Seal.of(
            clean(document.title), map(clean, (document.mark, document.footer)), self._document_xml
        )
        custom = Part(PackURI("/docProps/custom.xml"), CONTENT_TYPE.OFC_CUSTOM_PROPERTIES, seal.part())
        self._package.relate_to(custom, RELATIONSHIP_TYPE.CUSTOM_PROPERTIES)

        output = BytesIO()
        self._package.save(output)
        return output.getvalue()

    def _add(self, name: str, content_type: str, relationship: str, data: bytes) -> str:
        return self._main.relate_to(Part(PackURI(f"/word/{name}"), content_type, data), relationship)
