"""Figures as inline pictures. Not every Word shows SVG, so a drawing is embedded as a PNG."""

from __future__ import annotations

from hashlib import sha256
from html import escape

import resvg_py

from techmap.document.errors import RenderError
from techmap.document.layout.cache import SizedCache
from techmap.document.layout.pictures import Raster
from techmap.document.layout.typography import clean

_DPI = 300
_EMU_PER_MM = 36_000

_drawings: SizedCache[Raster] = SizedCache(16 * 2**20)


def rasterised(svg: str, width_mm: float) -> Raster:
    width_px = max(1, round(width_mm / 25.4 * _DPI))
    key = sha256(f"{width_px} {svg}".encode()).digest()
    result = _drawings.get(key)
    if result is None:
        try:
            data = resvg_py.svg_to_bytes(
                svg_string=svg, width=width_px, dpi=96, background="#ffffff", font_family="Liberation Serif"
            )
        except ValueError as error:
            raise RenderError("Не удалось создать DOCX: один из чертежей поврежден.") from error
        result = Raster(bytes(data), "png")
        _drawings.put(key, result, len(result.data))
    return result


def picture_run(relationship_id: str, number: int, size_mm: tuple[float, float], description: str) -> str:
    width, height = (round(side * _EMU_PER_MM) for side in size_mm)
    extent = f'cx="{width}" cy="{height}"'
    identity = f'id="{number}" name="Рисунок {number}"'
    return (
        f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {extent}/>'
        f'<wp:docPr {identity} descr="{escape(clean(description))}"/>'
        '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>'
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>'
        f"<pic:nvPicPr><pic:cNvPr {identity}/><pic:cNvPicPr/></pic:nvPicPr>"
        f'<pic:blipFill><a:blip r:embed="{relationship_id}"/>'
        "<a:stretch><a:fillRect/></a:stretch></pic:blipFill>"
        f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {extent}/></a:xfrm>'
        '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>'
        "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )
