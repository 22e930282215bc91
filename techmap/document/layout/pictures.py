"""The printed size of figures, and pictures made safe and small enough to embed."""

from __future__ import annotations

from dataclasses import dataclass
from hashlib import sha256
from io import BytesIO
from typing import Literal

from PIL import ExifTags, Image, ImageOps

from techmap.document.errors import RenderError
from techmap.document.layout.cache import SizedCache
from techmap.document.layout.metrics import count_lines
from techmap.document.layout.paper import Room, line_mm
from techmap.document.layout.typography import caption_text
from techmap.document.tree import Drawing, Figure, Picture

FIGURE_SPACING_MM = 8  # above the image, between it and the caption, and below

_PICTURE_DPI = 96
_LONGEST_SIDE_PX = 3036  # the widest text area at 300 dpi


@dataclass(frozen=True, slots=True)
class Raster:
    data: bytes
    format: Literal["png", "jpeg"]


_rasters: SizedCache[Raster] = SizedCache(32 * 2**20)


def figure_size_mm(figure: Figure, room: Room) -> tuple[float, float]:
    """The image's own size, reduced until it fits the room together with its caption."""
    image = figure.image
    if isinstance(image, Drawing):
        width, height = max(image.width_mm, 1), max(image.height_mm, 1)
    else:
        width, height = (max(side, 1) * 25.4 / _PICTURE_DPI for side in (image.width_px, image.height_px))
    free_mm = room.height_mm - figure_caption_mm(figure, room) - FIGURE_SPACING_MM - 3
    scale = min(1, room.width_mm / width, max(free_mm, 20) / height)
    return width * scale, height * scale


def figure_caption_mm(figure: Figure, room: Room) -> float:
    if not figure.caption:
        return 0
    lines = count_lines(caption_text("Рисунок", figure.caption), room.font_pt, room.width_mm)
    return lines * line_mm(room.font_pt)


def figure_description(figure: Figure) -> str:
    """The text that stands for the image where it cannot be seen."""
    return figure.caption.title if figure.caption and figure.caption.title else "Рисунок"


def raster(picture: Picture) -> Raster:
    """The picture as an upright RGB or grey PNG or JPEG of at most 300 dpi.

    Anything else is refused here, because WeasyPrint would try to read it as SVG.
    """
    key = sha256(picture.data).digest()
    result = _rasters.get(key)
    if result is None:
        try:
            result = _normalised(picture.data)
        except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
            raise RenderError(
                "Не удалось прочитать один из рисунков. Замените его исправным файлом PNG или JPEG."
            ) from error
        _rasters.put(key, result, len(result.data))
    return result


def _normalised(data: bytes) -> Raster:
    with Image.open(BytesIO(data), formats=("PNG", "JPEG")) as source:
        kind: Literal["png", "jpeg"] = "png" if source.format == "PNG" else "jpeg"
        source.load()
        upright = source.getexif().get(ExifTags.Base.Orientation, 1) == 1
        if upright and source.mode in ("RGB", "L") and max(source.size) <= _LONGEST_SIDE_PX:
            return Raster(data, kind)
        image = ImageOps.exif_transpose(source)
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    elif image.mode == "I;16":
        image = image.point(lambda value: value / 256)
    image = image.convert("RGB")
    image.thumbnail((_LONGEST_SIDE_PX, _LONGEST_SIDE_PX))
    output = BytesIO()
    image.save(output, kind, quality=90, icc_profile=None)
    return Raster(output.getvalue(), kind)
