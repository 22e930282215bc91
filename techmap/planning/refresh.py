"""Bringing the stored plan into line with the reasons of the day.

Reasons are worked out outside any transaction. A result is stored only if one of the marks that prompted it
is still there; if none is, someone who looked no earlier has stored theirs. So any number of processes may
review at once.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.db.models import F, Max, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone
from tqdm import tqdm

from stations.models import Station
from techmap.maps.models import Edition, OutlineVersion
from techmap.maps.snapshots import snapshots_of
from techmap.planning import reminders
from techmap.planning.marks import mark
from techmap.planning.models import Code, Item, Mark, Order, Periods, Reason, Sweep
from techmap.planning.reasons import Situation, reasons_for

BATCH = 50
_COMPUTED = ("code", "text", "sections", "since", "deadline")


def sweep(today: date, *, progress: bool = False) -> None:
    """Review every station, and make the reminders that are due by that day."""
    mark(Station.objects.all())
    catch_up(today=today, progress=progress)
    reminders.make(today)
    if today == timezone.localdate():
        Sweep.objects.update_or_create(day=today, defaults={"finished_at": timezone.now()})
    else:  # the plan now stands as on another day, so today's sweep is due again
        Sweep.objects.filter(day=timezone.localdate()).delete()


def sweep_if_due() -> None:
    today = timezone.localdate()
    if not Sweep.objects.filter(day=today).exists():
        sweep(today)


def catch_up(
    *,
    station: Station | None = None,
    limit: int | None = None,
    today: date | None = None,
    progress: bool = False,
) -> int:
    """Review the marked stations, those marked last first. Returns how many the limit left waiting."""
    marks = Mark.objects.filter(station=station) if station else Mark.objects.all()
    marked = marks.values("station").annotate(last=Max("pk")).order_by("-last")
    waiting = [each["station"] for each in marked]
    chosen = waiting[:limit]
    with tqdm(total=len(chosen), desc="Станции", leave=False, disable=None if progress else True) as bar:
        for start in range(0, len(chosen), BATCH):
            _review(batch := chosen[start : start + BATCH], today or timezone.localdate())
            bar.update(len(batch))
    return len(waiting) - len(chosen)


def _review(ids: Sequence[int], today: date) -> None:
    marks = set(Mark.objects.filter(station__in=ids).values_list("pk", flat=True))
    cases = _situations(list(Station.objects.filter(pk__in=ids).select_related("division")), today)
    found = {pk: reasons_for(case) for pk, case in cases.items()}
    with transaction.atomic():
        list(Station.objects.filter(pk__in=ids).order_by("pk").select_for_update(no_key=True).values("pk"))
        ours = {
            pk: station
            for pk, station in Mark.objects.filter(station__in=ids).values_list("pk", "station")
            if pk in marks
        }
        items = _open_items(ids)
        for pk in set(ours.values()):
            _store(pk, items.get(pk), found[pk], cases[pk])
        Mark.objects.filter(pk__in=ours).delete()


def _open_items(ids: Sequence[int]) -> dict[int, Item]:
    items = Item.objects.open().filter(station__in=ids).order_by().prefetch_related("reasons")
    return {item.station_id: item for item in items}


def _situations(stations: list[Station], today: date) -> dict[int, Situation]:
    ids, periods = [station.pk for station in stations], Periods.current()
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
    published = OutlineVersion.objects.filter(number__gt=1).aggregate(last=Max("published_at"))["last"]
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


def _store(station_id: int, item: Item | None, found: list[Reason], case: Situation) -> None:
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
