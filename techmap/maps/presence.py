"""Who has a subsection open. It is a courtesy: the version check is what protects an edit."""

import time
from contextlib import suppress

from django.core.cache import cache

from stations.schema.table import fingerprint

FORGOTTEN_AFTER_S = 90  # a browser wakes a background tab only once a minute


def announce(place: str, user_id: int, name: str, *, leaving: bool = False) -> list[str]:
    """Note that the user is here, or has left, and name the others who are here."""
    key, now = f"presence:{fingerprint(place)}", time.time()
    others = {
        other: (their_name, seen)
        for other, (their_name, seen) in cache.get(key, {}).items()
        if other != user_id and now - seen < FORGOTTEN_AFTER_S
    }
    with suppress(OSError):
        cache.set(key, others if leaving else {**others, user_id: (name, now)}, FORGOTTEN_AFTER_S)
    return sorted(their_name for their_name, _ in others.values())
