"""Stored versions of the outline."""

from functools import lru_cache
from typing import Any

from django.utils import timezone

from stations.access import Actor
from techmap.composer.outline.defaults import default_outline
from techmap.composer.outline.structure import Outline
from techmap.composer.snapshot_format import OutlineReference
from techmap.maps.models import OutlineVersion
from techmap.maps.signals import standard_changed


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


def lock() -> None:
    """Whoever changes the outline locks version 1, which always exists; the working copy may not."""
    list(OutlineVersion.objects.filter(number=1).select_for_update().values("pk"))


def publish(actor: Actor, version: OutlineVersion) -> None:
    """Give it the next number. The caller holds the lock."""
    previous = current_reference().number
    version.number, version.published_at = previous + 1, timezone.now()
    version.published_by_id = actor.user_id
    version.save()
    numbers = f"версия {previous}", f"версия {version.number}"
    actor.log(None, "Опубликована типовая карта", *numbers, version.note, code="outline.published")
    standard_changed.send(OutlineVersion, actor=actor)
