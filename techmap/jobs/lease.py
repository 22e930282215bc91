"""A worker's hold on an export. It lapses unless renewed, which is how a dead worker's export resumes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.utils import timezone

from techmap.jobs.models import Export


class LeaseLost(Exception):
    """The work was cancelled, or another worker has taken it over."""


@dataclass(frozen=True)
class Lease:
    export: Export

    @classmethod
    def take(cls) -> Lease | None:
        """The export that has waited longest. Of workers that try at once, one gets it."""
        now = timezone.now()
        free = Export.objects.unfinished().filter(free_at__lte=now)
        for export in free.select_related("user", "division", "station").order_by("free_at"):
            export.holder = uuid4()
            if free.filter(pk=export.pk).update(holder=export.holder, free_at=now + settings.EXPORT_LEASE):
                return cls(export)
        return None

    def renew(self) -> None:
        self._update(free_at=timezone.now() + settings.EXPORT_LEASE)

    def release(self) -> None:
        self._update(free_at=timezone.now())

    def finish(self, **outcome: Any) -> None:
        self._update(finished_at=timezone.now(), **outcome)

    def _update(self, **changes: Any) -> None:
        held = Export.objects.unfinished().filter(pk=self.export.pk, holder=self.export.holder)
        if not held.update(**changes):
            raise LeaseLost
