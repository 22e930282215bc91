"""Stored versions of the outline."""

from functools import lru_cache
from typing import Any

from django.utils import timezone

from techmap.composer.outline.defaults import default_outline
from techmap.composer.outline.structure import Outline
from techmap.composer.snapshot_format import OutlineReference
from techmap.maps.models import OutlineVersion


def install_default() -> None:
    if not OutlineVersion.objects.exists():
        OutlineVersion.objects.create(
            number=1, **stored_fields(default_outline()), note="Исходная", published_at=timezone.now()
        )


def stored_fields(outline: Outline) -> dict[str, Any]:
    return {"content": outline.dump(), "digest": outline.fingerprint()}


def current_reference() -> OutlineReference:
    published = OutlineVersion.objects.exclude(number=None)
    number, digest = published.values_list("number", "digest").latest("number")
    return OutlineReference(number or 0, digest)


@lru_cache(maxsize=16)
def load(reference: OutlineReference) -> Outline:
    """Safe to cache, because the reference's digest names the content itself."""
    return OutlineVersion.objects.get(number=reference.number, digest=reference.digest).outline


def current() -> Outline:
    return load(current_reference())
