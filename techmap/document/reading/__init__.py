"""Reading a Word file into the blocks of the document tree."""

from __future__ import annotations

from techmap.document.docx.seal import Seal, W
from techmap.document.reading.archive import Archive, WordFileError
from techmap.document.reading.body import BodyReader, Source
from techmap.document.reading.pieces import Piece, WordFile, blocks_of

__all__ = ["Piece", "WordFile", "WordFileError", "blocks_of", "read_docx", "read_seal"]


def read_docx(data: bytes) -> WordFile:
    """All that the file says, with tracked changes accepted; or a ``WordFileError`` that says why not."""
    archive = Archive(data)
    main = next(iter(archive.parts(archive.relations(""), "officeDocument")), None)
    if main is None:
        raise archive.not_a_document()
    source = Source(archive, main)
    if (body := source.load(main).find(f"{W}body")) is None:
        raise archive.not_a_document()

    def read_parts(*kinds: str) -> list[Piece]:
        names = archive.parts(source.relations, *kinds)
        return [
            p for name in names for p in BodyReader(source, name, page_numbers=False).read(source.load(name))
        ]

    pieces = BodyReader(source, main).read(body)
    margins = list({piece.block: piece for piece in read_parts("header", "footer")}.values())
    comments = read_parts("comments")
    return WordFile(pieces, margins, comments, source.objects.omissions, read_seal(data))


def read_seal(data: bytes) -> Seal | None:
    """What our writer recorded in the file, without reading its text."""
    archive = Archive(data)
    properties = archive.parts(archive.relations(""), "custom-properties", "customProperties")
    return Seal.read(archive.xml(properties[0])) if properties else None
