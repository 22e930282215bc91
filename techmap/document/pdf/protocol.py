"""What the site and its rendering process say to each other, over the latter's standard streams."""

from __future__ import annotations

import pickle
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import IO, Any

_LENGTH_BYTES = 8


@dataclass(frozen=True, slots=True)
class Asset:
    media_type: str
    data: bytes


@dataclass(frozen=True, slots=True)
class Job:
    """A page of HTML and, by address, the only things that it may fetch."""

    html: str
    assets: Mapping[str, Asset] = field(default_factory=dict)
    archival: bool = False


@dataclass(frozen=True, slots=True)
class PageMarks:
    """Places on a page, in PDF points from its lower left corner."""

    anchors: Mapping[str, tuple[float, float]]
    links: tuple[tuple[str, tuple[float, float, float, float]], ...]


@dataclass(frozen=True, slots=True)
class Rendered:
    data: bytes
    pages: tuple[PageMarks, ...]


@dataclass(frozen=True, slots=True)
class Failure:
    """``message`` is for the user, ``detail`` for the log."""

    message: str
    detail: str


def send(stream: IO[bytes], message: Job | Rendered | Failure) -> None:
    data = pickle.dumps(message)
    rest = memoryview(len(data).to_bytes(_LENGTH_BYTES) + data)
    while rest:
        rest = rest[stream.write(rest) :]


def receive(stream: IO[bytes]) -> Any:
    """The next message; ``EOFError`` if the other side has gone."""
    return pickle.loads(_read(stream, int.from_bytes(_read(stream, _LENGTH_BYTES))))


def _read(stream: IO[bytes], size: int) -> bytearray:
    data = bytearray()
    while len(data) < size:
        piece = stream.read(min(size - len(data), 2**20))
        if not piece:
            raise EOFError
        data += piece
    return data
