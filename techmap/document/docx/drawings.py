"""Our SVG drawings as PNG, since not every Word shows SVG.

resvg holds the interpreter's lock while it draws, which would stop the whole site. So it runs in child
processes, while the text is being written here.
"""

from __future__ import annotations

import logging
import pickle
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from techmap.document.errors import RenderError
from techmap.document.layout.cache import SizedCache
from techmap.document.layout.flow import Placed, Stretch
from techmap.document.layout.pictures import figure_size_mm
from techmap.document.tree import Drawing, Figure

logger = logging.getLogger(__name__)

COMMAND = (sys.executable, "-P", str(Path(__file__).with_name("rasteriser.py")))
TIME_LIMIT_S = 120.0

_DPI = 300
_PROCESSES = 2

_cache: SizedCache[bytes] = SizedCache(16 * 2**20)


class Sized(NamedTuple):
    svg: str
    width_px: int
    height_px: int

    @classmethod
    def of(cls, drawing: Drawing, size_mm: tuple[float, float]) -> Sized:
        return cls(drawing.svg, *(max(1, round(side / 25.4 * _DPI)) for side in size_mm))

    @property
    def key(self) -> bytes:
        return sha256(f"{self.width_px} {self.height_px} {self.svg}".encode()).digest()


class Drawings:
    """Starts on the ``expected`` drawings at once. Any other is made when it is asked for."""

    def __init__(self, expected: Iterable[Sized] = ()) -> None:
        self._started: dict[Sized, Future[dict[Sized, bytes]]] = {}
        executor = ThreadPoolExecutor(_PROCESSES, "drawings")
        for share in _shares({each for each in expected if _cache.get(each.key) is None}):
            self._started |= dict.fromkeys(share, executor.submit(_rasterise, share))
        executor.shutdown(wait=False)

    def png(self, drawing: Sized) -> bytes:
        if drawing in self._started:
            return self._started[drawing].result()[drawing]
        return _cache.get(drawing.key) or _rasterise([drawing])[drawing]


def drawings_in(flow: Iterable[Stretch]) -> Iterator[Sized]:
    for item in (item for stretch in flow for item in stretch.items):
        match item:
            case Placed(Figure(Drawing() as drawing) as figure, _, room):
                yield Sized.of(drawing, figure_size_mm(figure, room))


def clear_cache() -> None:
    """Forget the drawings already made, as a measurement of a first export must."""
    _cache.clear()


def _shares(drawings: Iterable[Sized]) -> Iterator[list[Sized]]:
    """About as many pixels for each process."""

    def pixels(*some: Sized) -> int:
        return sum(each.width_px * each.height_px for each in some)

    shares: list[list[Sized]] = [[] for _ in range(_PROCESSES)]
    for drawing in sorted(drawings, key=pixels, reverse=True):
        min(shares, key=lambda share: pixels(*share)).append(drawing)
    return filter(None, shares)


def _rasterise(drawings: Sequence[Sized]) -> dict[Sized, bytes]:
    request = pickle.dumps([(each.svg, (each.width_px, each.height_px)) for each in drawings])
    try:
        reply = subprocess.run(COMMAND, input=request, capture_output=True, check=True, timeout=TIME_LIMIT_S)
    except subprocess.CalledProcessError as error:
        logger.error("Rasterising failed:\n%s", error.stderr.decode(errors="replace"))
        raise RenderError("Не удалось создать DOCX: один из чертежей поврежден.") from error
    except (OSError, subprocess.TimeoutExpired) as error:
        raise RenderError(
            "Не удалось создать DOCX: процесс подготовки чертежей не отвечает. Повторите попытку."
        ) from error
    files = dict(zip(drawings, pickle.loads(reply.stdout), strict=True))
    for drawing, data in files.items():
        _cache.put(drawing.key, data, len(data))
    return files
