"""What each role may do, as queryset filters and as checks on one station."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from typing import Any

from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from stations.errors import Forbidden, NotFound
from stations.models import SCOPES, Change, Grant, Line, Role, Station
from stations.models.register import StationQuerySet
from stations.text import quoted

__all__ = ["SYSTEM", "Actor", "Right"]


class Right(Enum):
    """A right's value completes the sentence «У вас нет права …»."""

    READ = "читать действующую карту"
    VIEW = "просматривать данные и проект карты"
    EDIT_FACTS = "изменять данные"
    EDIT_DRAFT = "работать над проектом карты"
    REVIEW = "согласовывать карту"
    APPROVE = "утверждать карту"
    MANAGE = "вести реестр, типовую карту, нормы и план"
    DISPATCH = "работать с прогнозным графиком"
    ADMINISTER = "управлять пользователями"


RIGHTS: dict[str, set[Right]] = {
    Role.STAFF: {Right.READ, Right.VIEW, Right.EDIT_FACTS, Right.EDIT_DRAFT},
    Role.REVIEWER: {Right.READ, Right.VIEW, Right.REVIEW},
    Role.APPROVER: {Right.READ, Right.VIEW, Right.APPROVE},
    Role.SERVICE: {Right.READ, Right.VIEW, Right.EDIT_FACTS, Right.MANAGE, Right.DISPATCH},
    Role.DISPATCHER: {Right.DISPATCH},
    Role.READER: {Right.READ},
    Role.ADMIN: {Right.ADMINISTER},
}


@dataclass(frozen=True)
class Actor:
    """Whoever makes a change: a user with their roles, or the system when a command or task does."""

    user_id: int | None
    grants: tuple[Grant, ...] = ()
    is_system: bool = False

    @classmethod
    def of(cls, user: Any) -> Actor:
        return cls(user.pk, tuple(Grant.objects.filter(user=user.pk)) if user.is_active else ())

    def signatory(self) -> int:
        """The user's id, for what only a person can sign."""
        if self.user_id is None:
            raise Forbidden("Это действие может выполнить только пользователь.")
        return self.user_id

    def _granting(self, right: Right) -> list[Grant]:
        return [grant for grant in self.grants if right in RIGHTS[grant.role]]

    def can(self, right: Right, station: Station | None = None) -> bool:
        """Without a station: whether the right is held anywhere."""
        return self.is_system or any(
            station is None
            or grant.role not in SCOPES
            or grant.station_id == station.pk
            or (grant.division_id is not None and grant.division_id == station.division_id)
            for grant in self._granting(right)
        )

    def require(self, right: Right, station: Station | None = None) -> None:
        if not self.can(right, station):
            raise Forbidden(f"У вас нет права {right.value}{f' станции {station}' if station else ''}.")

    def stations(self, right: Right) -> StationQuerySet:
        grants = self._granting(right)
        if self.is_system or any(grant.role not in SCOPES for grant in grants):
            return Station.objects.all()
        return Station.objects.filter(
            Q(pk__in=[grant.station_id for grant in grants if grant.station_id])
            | Q(division__in=[grant.division_id for grant in grants if grant.division_id])
        )

    def lines(self, right: Right) -> QuerySet[Line]:
        """The lines over which the right is held as a whole."""
        grants = self._granting(right)
        if self.is_system or any(grant.role not in SCOPES for grant in grants):
            return Line.objects.all()
        return Line.objects.filter(pk__in=[grant.line_id for grant in grants if grant.line_id])

    def station(self, esr: str, right: Right) -> Station:
        """The station with this code, provided the right is held over it."""
        station = (
            Station.objects.select_related("division").filter(esr=esr).first() if esr.isdigit() else None
        )
        if station is None:
            raise NotFound(f"В реестре нет станции с кодом {quoted(esr)}.")
        self.require(right, station)
        return station

    def rights(self, station: Station | None = None) -> dict[str, bool]:
        """For templates: ``{% if may.edit_facts %}``."""
        return {right.name.lower(): self.can(right, station) for right in Right}

    def log(
        self,
        station: Station | None,
        subject: str,
        before: str = "",
        after: str = "",
        reason: str = "",
        *,
        code: str = "",
    ) -> None:
        """``code`` is stable and is what programs match on; the rest is prose for people."""
        Change.objects.create(
            station=station,
            user_id=self.user_id,
            code=code,
            subject=subject,
            before=before,
            after=after,
            reason=reason,
        )


SYSTEM = Actor(None, is_system=True)


def actor_of(request: HttpRequest) -> Actor:
    if "_actor" not in vars(request):
        vars(request)["_actor"] = Actor.of(request.user)
    return vars(request)["_actor"]


def lock(station: Station) -> None:
    """Inside a transaction, wait until no one else is changing this station, and reread it."""
    station.refresh_from_db(from_queryset=Station.objects.select_for_update(no_key=True))


def lock_stations(ids: Iterable[int]) -> list[Station]:
    """``lock`` for several, always in one order, so that two writers take turns and never deadlock."""
    return list(Station.objects.filter(pk__in=ids).order_by("pk").select_for_update(no_key=True))


def context(request: HttpRequest) -> dict[str, Any]:
    return {"anywhere": SimpleLazyObject(lambda: actor_of(request).rights())}
