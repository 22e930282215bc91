"""Users' pictures. Each is decoded and saved anew, so what we store is pixels and nothing else."""

import io
import re
import warnings

from PIL import Image, ImageOps

from stations.errors import Refused
from techmap.document.tree import Picture
from techmap.maps import files

MAX_PIXELS = 80_000_000
LONGEST_SIDE_PX = 3500  # the width of a landscape page at 300 dpi
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")


def normalised(data: bytes) -> bytes:
    too_large = Refused(f"В рисунке больше {MAX_PIXELS // 10**6} млн точек. Уменьшите его.")
    output = io.BytesIO()
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(data), formats=_FORMATS) as source,
        ):
            if source.width * source.height > MAX_PIXELS:
                raise too_large
            smooth = _with_halftones(source)
            smooth.thumbnail((LONGEST_SIDE_PX, LONGEST_SIDE_PX))
            upright = ImageOps.exif_transpose(smooth).convert("RGBA")
            flat = Image.new("RGB", upright.size, "white")
            flat.paste(upright, mask=upright)
            flat.save(output, "JPEG" if source.format in ("JPEG", "MPO") else "PNG", quality=90)
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise Refused(
            "Файл не удается прочитать как рисунок. Подойдут PNG, JPEG, GIF, BMP, TIFF и WebP."
        ) from None
    return output.getvalue()


def _with_halftones(image: Image.Image) -> Image.Image:
    """Scanners' modes: Pillow shrinks these by dropping lines, and clips 16-bit grey to white."""
    if image.mode.startswith("I;16"):
        return image.convert("I").point(lambda level: level / 257).convert("L")
    return image.convert({"1": "L", "P": "RGBA"}[image.mode]) if image.mode in ("1", "P") else image


def address(sha256: str) -> str:
    """Stored texts hold this address, so it never changes."""
    return f"/pictures/{sha256}/"


def hash_of(source: str) -> str:
    """Empty for any address but one of ours."""
    return found[1] if (found := re.fullmatch("/pictures/([0-9a-f]{64})/", source)) else ""


def hashes_in(html: str) -> set[str]:
    return set(re.findall(r'<img src="/pictures/([0-9a-f]{64})/">', html))


def load(src: str) -> Picture:
    data = files.load(hash_of(src))
    with Image.open(io.BytesIO(data)) as image:
        return Picture(data, image.width, image.height, src)
