"""Stored versions of the outline."""

from functools import lru_cache
from pathlib import Path
from typing import Any

import yaml
from django.utils import timezone

from stations.schema.table import fingerprint
from techmap.composer.outline.structure import FORMAT, Outline
from techmap.maps.models import OutlineVersion

_DEFAULT = Path(__file__).parent.parent / "composer/outline/default"
_OPERATION = ("code", "name", "minutes", "source", "performer", "after", "before_arrival")


def default_content() -> dict[str, Any]:
    def read(path: Path) -> Any:
        return yaml.load(path.read_text("utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))

    charts = read(_DEFAULT / "charts.yaml")
    for chart in charts:
        chart["operations"] = [_operation(*cells) for cells in chart["operations"]]
    parts = [read(path) for path in sorted(_DEFAULT.glob("[0-9]*.yaml"))]
    return {"format": FORMAT, **read(_DEFAULT / "lists.yaml"), "parts": parts, "charts": charts}


def _operation(
    code: str, name: str, duration: float | str, performer: str, after: str, early: bool = False
) -> dict:
    minutes, source = (None, duration) if isinstance(duration, str) else (duration, "")
    return dict(zip(_OPERATION, (code, name, minutes, source, performer, after, early), strict=True))


def install_default() -> None:
    if not OutlineVersion.objects.exists():
        content = default_content()
        OutlineVersion.objects.create(
            number=1,
            content=content,
            digest=fingerprint(content),
            note="Исходная",
            published_at=timezone.now(),
        )


def current_reference() -> dict[str, Any]:
    """How a snapshot names the outline in force."""
    published = OutlineVersion.objects.exclude(number=None)
    number, digest = published.values_list("number", "digest").latest("number")
    return {"number": number, "digest": digest}


@lru_cache(maxsize=16)
def load(number: int, digest: str) -> Outline:
    """The digest makes the cache safe: it names the content itself."""
    return Outline(OutlineVersion.objects.get(number=number, digest=digest).content, number)


def current() -> Outline:
    return load(**current_reference())
