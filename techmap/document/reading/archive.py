"""A DOCX as a set of parts, and the limits on it. Nothing outside the file is ever opened."""

from __future__ import annotations

import posixpath
import zipfile
import zlib
from dataclasses import dataclass
from io import BytesIO
from urllib.parse import unquote

from lxml import etree

from techmap.document.docx.seal import W

Element = etree._Element
R = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"

MB = 1024 * 1024
MAX_UNPACKED_BYTES = 150 * MB
MAX_PARTS = 5000
MAX_XML_BYTES = 60 * MB
MAX_TAGS = 3_000_000
MAX_XML_DEPTH = 100

_SAVE_AS = "выберите «Файл» – «Сохранить как», тип файла «Документ Word (*.docx)», и загрузите новый файл."
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_STRICT_NAMESPACES = ("wordprocessingml/{}main", "officeDocument/{}relationships", "officeDocument/{}math")
_TOO_DEEP = etree.XPath("boolean(" + "/*" * (MAX_XML_DEPTH + 1) + ")")


class WordFileError(ValueError):
    """A file that cannot be read or is beyond the limits. The message is for the user."""


def damaged() -> WordFileError:
    return WordFileError(
        "Файл поврежден или загрузился не полностью. Откройте его в Word, сохраните заново как .docx "
        "и загрузите еще раз."
    )


def too_deep() -> WordFileError:
    return WordFileError("Таблицы, надписи или поля в файле вложены друг в друга слишком глубоко.")


def value(parent: Element | None, name: str, attribute: str = "val") -> str | None:
    """An attribute of the child of this name: None without the child, empty without the attribute."""
    child = None if parent is None else parent.find(W + name)
    return None if child is None else child.get(W + attribute, "")


def switch(parent: Element | None, name: str) -> bool | None:
    setting = value(parent, name)
    return None if setting is None else setting not in ("0", "false", "off", "none")


def whole(text: str | None, default: int = 0) -> int:
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 10 else default


@dataclass(frozen=True, slots=True)
class Relation:
    kind: str  # the last word of its type: «image», «footnotes»
    target: str  # a part's name, or an outside address
    external: bool


class Archive:
    def __init__(self, data: bytes) -> None:
        if not data.startswith(b"PK"):
            raise WordFileError(_advice(data))
        try:
            self._zip = zipfile.ZipFile(BytesIO(data))
        except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError):
            raise damaged() from None
        entries = self._zip.infolist()
        if len(entries) > MAX_PARTS:
            raise WordFileError(f"В файле больше {MAX_PARTS} вложенных частей. Разделите документ.")
        if sum(entry.file_size for entry in entries) > MAX_UNPACKED_BYTES:
            raise WordFileError(f"В распакованном виде файл больше допустимых {MAX_UNPACKED_BYTES // MB} МБ.")
        self._entries = {entry.filename.replace("\\", "/").lower(): entry for entry in entries}
        self._xml_bytes = self._tags = 0

    def has(self, name: str) -> bool:
        return name.lower() in self._entries

    def read(self, name: str) -> bytes:
        entry = self._entries.get(name.lower())
        if entry is None or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise damaged()
        if entry.flag_bits & 1:
            raise WordFileError("Это архив с паролем. Распакуйте его и загрузите сам документ .docx.")
        try:
            with self._zip.open(entry) as file:
                return file.read(entry.file_size + 1)  # never more than it declared
        except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OverflowError):
            raise damaged() from None

    def xml(self, name: str) -> Element:
        self._xml_bytes += self._entries[name.lower()].file_size if self.has(name) else 0
        data = self.read(name) if self._xml_bytes <= MAX_XML_BYTES else b""
        self._tags += data.count(b"<")
        if self._xml_bytes > MAX_XML_BYTES or self._tags > MAX_TAGS:
            raise WordFileError(
                f"В файле слишком много текста и разметки: допустимо до {MAX_XML_BYTES // MB} МБ "
                f"и {MAX_TAGS // 10**6} млн тегов. Разделите документ."
            )
        for path in _STRICT_NAMESPACES:
            strict, usual = f"purl.oclc.org/ooxml/{path.format('')}", path.format("2006/")
            data = data.replace(strict.encode(), f"schemas.openxmlformats.org/{usual}".encode())
        parser = etree.XMLParser(
            resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
        )
        try:
            root = etree.fromstring(data, parser)
        except etree.XMLSyntaxError as error:
            raise (too_deep() if "depth" in str(error) else damaged()) from None
        if root.getroottree().docinfo.internalDTD is not None:
            raise damaged()  # Word never writes one
        if _TOO_DEEP(root):
            raise too_deep()
        return root

    def relations(self, part: str) -> dict[str, Relation]:
        """By their ids. The package's own relations are those of the part with an empty name."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        found = {}
        for item in self.xml(listing) if self.has(listing) else ():
            target, external = item.get("Target", ""), item.get("TargetMode") == "External"
            if not external:
                target = posixpath.normpath(posixpath.join("/", folder, unquote(target))).lstrip("/")
            found[item.get("Id", "")] = Relation(item.get("Type", "").rpartition("/")[2], target, external)
        return found

    def parts(self, relations: dict[str, Relation], *kinds: str) -> list[str]:
        names = (each.target for each in relations.values() if each.kind in kinds and not each.external)
        return list(filter(self.has, dict.fromkeys(names)))

    def not_a_document(self) -> WordFileError:
        if self.has("content.xml"):
            return WordFileError(f"Это документ OpenDocument (.odt). Откройте его, {_SAVE_AS}")
        if self.has("xl/workbook.xml"):
            return WordFileError("Это книга Excel. Таблицы загружаются в разделе данных станции.")
        if any(name.startswith("word/") for name in self._entries):
            return damaged()
        return WordFileError("Это не документ Word. Если это архив, распакуйте его и загрузите файл .docx.")


def _advice(data: bytes) -> str:
    """For what is no ZIP archive, judged by its content: such files are often just renamed."""
    head = data[:1024].lstrip(b"\xef\xbb\xbf \r\n\t").lower()
    if data.startswith(_OLD_OFFICE) and "EncryptedPackage".encode("utf-16-le") in data:
        return (
            "Документ защищен паролем. Откройте его в Word, снимите пароль («Файл» – «Сведения» – "
            "«Защита документа»), сохраните как .docx и загрузите снова."
        )
    if data.startswith(_OLD_OFFICE):
        return f"Это файл старого формата (.doc). Откройте его в Word, {_SAVE_AS}"
    if head.startswith(b"{\\rtf"):
        return f"Это файл в формате RTF. Откройте его в Word, {_SAVE_AS}"
    if b"%pdf-" in head:
        return f"Это файл PDF. Найдите исходный документ или откройте PDF в Word, {_SAVE_AS}"
    return f"Это не документ .docx. Если файл открывается в Word, {_SAVE_AS}" if data else "Файл пуст."
