"""Telling one release's code from another's."""

from functools import cache
from hashlib import sha256
from pathlib import Path

import stations
import techmap


@cache
def program_mark() -> str:
    """Changes with any upgrade, since an upgrade may change how the same snapshot prints."""
    digest = sha256()
    for package in (techmap, stations):
        for path in sorted(Path(package.__path__[0]).rglob("*")):
            if path.suffix in (".py", ".css"):
                digest.update(path.read_bytes())
    return digest.hexdigest()[:32]
