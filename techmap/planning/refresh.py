"""Bringing the stored plan into line with the reasons of the day: the review of a station, and the sweep."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import partial

from django.db import transaction
from django.db.models import F, Max, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone
from tqdm import tqdm

from stations.models import Station
from techmap.jobs.backlog import State
from techmap.jobs.station_work import StationWork
from techmap.maps.models import Edition, OutlineVersion
from techmap.maps.snapshots import snapshots_of
from techmap.planning import reminders
from techmap.planning.marks import BACKLOG, mark
from techmap.planning.models import Code, Item, Mark, Order, Periods, Reason, Sweep
from techmap.planning.reasons import Situation, reasons_for

#: How long a station's own page waits for a worker that is reviewing it.
PATIENCE_SECONDS = 15
_COMPUTED = ("code", "text", "sections", "since", "deadline")


def _reviews(today: date | None = None) -> StationWork[Situation, list[Reason]]:
    return StationWork(BACKLOG, partial(_situations, today=today), reasons_for, _store)


def bring_up_to_date(station: Station) -> State:
    """The only review that a request may make: that of the station whose plan it is about."""
    return _reviews().bring_up_to_date(station, PATIENCE_SECONDS)


def take_turn() -> bool:
    """Returns whether more stations wait."""
    has_more = _reviews().take_turn()
    _finish_sweep()
    return has_more


def catch_up(*, station: Station | None = None, today: date | None = None) -> None:
    """Review the marked stations here and now, or this one if it is marked. For scripts, not for requests."""
    _reviews(today).work_off(Station.objects.filter(pk=station.pk) if station else None)


def sweep_if_due() -> None:
    """Once a day, mark every station. The turn that reviews the last of them ends the sweep."""
    today = timezone.localdate()
    if not Sweep.objects.filter(day=today).exists():
        with transaction.atomic():
            begun, is_ours = Sweep.objects.get_or_create(day=today)
            if is_ours:
                mark(Station.objects.all())
                begun.last_mark = Mark.objects.aggregate(last=Max("pk", default=0))["last"]
                begun.save()
    _finish_sweep()


def _finish_sweep() -> None:
    """A station that is set aside has no mark, so it holds up nobody's reminders."""
    begun = Sweep.objects.filter(day=timezone.localdate(), finished_at=None).first()
    if begun and not Mark.objects.filter(pk__lte=begun.last_mark).exists():
        reminders.make(begun.day)
        Sweep.objects.filter(pk=begun.pk).update(finished_at=timezone.now())


def sweep(today: date, *, progress: bool = False) -> None:
    """The whole sweep in this process, as on any day. Stations that fail are left in ``BACKLOG.failed``."""
    ids = list(Station.objects.order_by("pk").values_list("pk", flat=True))
    list(
        tqdm(_reviews(today).redo(ids), "Станции", len(ids), leave=False, disable=None if progress else True)
    )
    reminders.make(today)
    if today == timezone.localdate():
        Sweep.objects.update_or_create(day=today, defaults={"finished_at": timezone.now()})
    else:  # the plan now stands as on another day, so today's sweep is due again
        Sweep.objects.filter(day=timezone.localdate()).delete()


def _open_items(ids: Sequence[int]) -> dict[int, Item]:
    items = Item.objects.open().filter(station__in=ids).order_by().prefetch_related("reasons")
    return {item.station_id: item for item in items}


def _situations(ids: Sequence[int], today: date | None) -> dict[int, Situation]:
    stations = list(Station.objects.filter(pk__in=ids).select_related("division"))
    today, periods = today or timezone.localdate(), Periods.current()
    latest = Edition.objects.filter(station=OuterRef("station")).values("number")[:1]
    editions = {
        edition.station_id: edition
        for edition in Edition.objects.filter(station__in=ids, number=Subquery(latest))
        .select_related("reprint")
        .defer("digest")
    }
    checks = Edition.objects.filter(pk__in=[edition.pk for edition in editions.values()]).values("station")
    checked_on = dict(checks.annotate(last=Max("checks__checked_on")).values_list("station", "last"))
    orders = defaultdict(list)
    for order in unfulfilled_orders().filter(station__in=ids):
        orders[order.station_id].append(order)
    # For paper maps, which the program does not print: only the service's own versions concern them.
    by_service = OutlineVersion.objects.filter(number__gt=1, is_from_release=False)
    published = by_service.aggregate(last=Max("published_at"))["last"]
    items = _open_items(ids)
    return {
        pk: Situation(
            today,
            periods,
            snapshot,
            editions.get(pk),
            checked_on.get(pk),
            orders[pk],
            timezone.localdate(published) if published else None,
            {reason.key: reason for reason in items[pk].reasons.all()} if pk in items else {},
        )
        for pk, snapshot in snapshots_of(stations).items()
    }


def unfulfilled_orders() -> QuerySet[Order]:
    orders = Order.objects.filter(is_cancelled=False)
    orders = orders.annotate(submitted=Max("station__editions__submission__submitted_at"))
    return orders.filter(Q(submitted=None) | Q(submitted__lt=F("given_at")))


def _store(station_id: int, case: Situation, found: list[Reason]) -> None:
    item = _open_items([station_id]).get(station_id)
    stored = {reason.key: reason for reason in item.reasons.all()} if item else {}
    if not found:
        if item:  # its reasons stay, as the record of what it was about
            item.closed_on, item.outcome = case.today, _outcome(item, case)
            item.save(update_fields=["closed_on", "outcome"])
        return
    due = min((stored[r.key].moved_to if r.key in stored else None) or r.deadline for r in found)
    number = case.edition.number if case.edition else 0
    if item is None:
        item = Item.objects.create(
            station_id=station_id, opened_on=case.today, due=due, edition_number=number
        )
    elif (item.due, item.edition_number) != (due, number):
        Item.objects.filter(pk=item.pk).update(due=due, edition_number=number)
    for reason in found:
        values = {name: getattr(reason, name) for name in _COMPUTED}
        if (was := stored.pop(reason.key, None)) is None:
            item.reasons.create(key=reason.key, **values)
        elif any(getattr(was, name) != value for name, value in values.items()):
            Reason.objects.filter(pk=was.pk).update(**values)
    if stored:
        item.reasons.filter(key__in=stored).delete()


def _outcome(item: Item, case: Situation) -> str:
    edition = case.edition
    if edition and edition.number != item.edition_number:
        return (
            "Учтена карта, утвержденная на бумаге"
            if edition.on_paper
            else f"Утверждена редакция № {edition.number}"
        )
    if case.checked_on and any(reason.code == Code.ANNUAL_CHECK for reason in item.reasons.all()):
        return "Проверена, изменений нет"
    return "Причины отпали"
