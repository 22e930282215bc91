"""Pictures, and the objects that a map cannot hold, which are named rather than dropped."""

from __future__ import annotations

import posixpath
import warnings
from collections import Counter
from io import BytesIO

from PIL import Image

from techmap.document.reading.archive import Archive, Relation, WordFileError
from techmap.document.tree import Figure, Picture, Text

MAX_PICTURES = 1000
MAX_PICTURE_PIXELS = 80_000_000
MAX_TOTAL_PIXELS = 1_000_000_000
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")


class Objects:
    """A picture's ``src`` is the name of its part in the file, and its ``data`` is not yet decoded."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._pictures: dict[str, Picture | None] = {}
        self._shown = self._pixels = 0
        self._omitted: Counter[str] = Counter()

    @property
    def omissions(self) -> list[str]:
        return [what + (f" ({count} шт.)" if count > 1 else "") for what, count in self._omitted.items()]

    def omit(self, kind: str, *names: str) -> Text:
        """Note what is left out. Returns the words that stand in its place."""
        name = ", ".join(" ".join(each.split())[:100] for each in names if each.strip())
        what = f"{kind} «{name}»" if name else kind
        self._omitted[what] += 1
        return Text(f" [не перенесено: {what}] ")

    def picture(self, relation: Relation | None, name: str) -> Figure | Text:
        if relation is None:
            return self.omit("рисунок, которого нет в файле", name)
        file_name = posixpath.basename(relation.target.replace("\\", "/"))
        if relation.external or not self._archive.has(relation.target):
            return self.omit("рисунок, которого нет в файле", name, file_name)
        if relation.target not in self._pictures:
            self._pictures[relation.target] = self._load(relation.target, file_name)
        if (picture := self._pictures[relation.target]) is None:
            kind = file_name.rpartition(".")[2].upper()
            is_vector = kind in ("EMF", "WMF", "EMZ", "WMZ", "SVG")
            return self.omit(f"рисунок {kind}" if is_vector else "нечитаемый рисунок", name, file_name)
        self._shown += 1
        if self._shown > MAX_PICTURES:
            raise WordFileError(f"В файле больше {MAX_PICTURES} рисунков. Разделите документ.")
        return Figure(picture)

    def _load(self, part: str, file_name: str) -> Picture | None:
        data = self._archive.read(part)
        try:
            with (
                warnings.catch_warnings(action="ignore"),
                Image.open(BytesIO(data), formats=_FORMATS) as image,
            ):
                width, height = image.size
        except Image.DecompressionBombError:
            width = height = MAX_PICTURE_PIXELS
        except (OSError, ValueError, SyntaxError):
            return None
        advice = "Выполните в Word команду «Сжать рисунки»."
        self._pixels += width * height
        if width * height > MAX_PICTURE_PIXELS:
            raise WordFileError(
                f"В рисунке «{file_name[:60]}» больше {MAX_PICTURE_PIXELS // 10**6} млн точек. {advice}"
            )
        if self._pixels > MAX_TOTAL_PIXELS:
            raise WordFileError(f"Во всех рисунках больше {MAX_TOTAL_PIXELS // 10**6} млн точек. {advice}")
        return Picture(data, width, height, part)
