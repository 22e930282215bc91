"""What people do to the plan. Each checks the permission, works in a transaction and writes the log."""

from collections.abc import Sequence
from datetime import date

from dateutil.relativedelta import relativedelta
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from stations.access import Actor, Right, lock
from stations.errors import Conflict, Forbidden, NotFound, Refused
from stations.models import Division, Role, Station
from stations.text import show_date
from techmap.accounts.models import User
from techmap.jobs.backlog import State
from techmap.maps.actions.approval import note
from techmap.planning import freshness, refresh, spreading
from techmap.planning.marks import BACKLOG, mark
from techmap.planning.models import Check, Code, Item, Order, Periods, Reminder

__all__ = [
    "MAX_YEARS_AHEAD",
    "assign",
    "cancel_order",
    "candidates",
    "give_order",
    "may_check",
    "move_date",
    "read_reminders",
    "record_check",
    "save_periods",
    "spread",
    "spread_plan",
]

MAX_YEARS_AHEAD = 10
#: Spreading reviews the marked stations itself only if there are no more than this.
MAX_REVIEWED = 50


def _coming(day: date) -> date:
    today = timezone.localdate()
    last = today + relativedelta(years=MAX_YEARS_AHEAD)
    if not today <= day <= last:
        raise Refused(f"Срок должен быть с {show_date(today)} по {show_date(last)}.")
    return day


def _locked_item(station: Station, state: State) -> Item:
    lock(station)
    item = station.plan_items.open().first()
    if item is None and state != State.CURRENT:
        raise freshness.NotReviewed(state)
    if item is None:
        raise Conflict(f"Станции {station} сейчас нет в плане.")
    return item


@transaction.atomic
def give_order(actor: Actor, stations: Sequence[Station], text: str, due: date) -> list[Order]:
    actor.require(Right.MANAGE)
    text, due = note(text, "Введите текст указания."), _coming(due)
    if not stations:
        raise Refused("Не выбрано ни одной станции.")
    for station in stations:
        actor.log(
            station, f"Указание службы перевозок, срок {show_date(due)}", after=text, code="plan.order_given"
        )
    mark(Station.objects.filter(pk__in=[station.pk for station in stations]))
    return [station.orders.create(text=text, due=due) for station in stations]


@transaction.atomic
def cancel_order(actor: Actor, station: Station, order_id: int) -> None:
    actor.require(Right.MANAGE)
    lock(station)
    order = refresh.unfulfilled_orders().filter(station=station, pk=order_id).first()
    if order is None:
        raise NotFound("У этой станции нет такого невыполненного указания.")
    Order.objects.filter(pk=order.pk).update(is_cancelled=True)
    actor.log(station, "Указание отменено", before=order.text, code="plan.order_cancelled")
    mark(Station.objects.filter(pk=station.pk))


def may_check(actor: Actor, station: Station) -> bool:
    return any(actor.can(right, station) for right in (Right.EDIT_DRAFT, Right.REVIEW, Right.MANAGE))


def record_check(actor: Actor, station: Station, remark: str = "") -> Check:
    """«Проверена, изменений нет». The next check is counted from today."""
    if not may_check(actor, station):
        raise Forbidden(f"У вас нет права отмечать проверку карты станции {station}.")
    if (state := refresh.bring_up_to_date(station)) != State.CURRENT:
        raise freshness.NotReviewed(state)  # its facts may have changed
    with transaction.atomic():
        lock(station)
        edition = station.editions.light().first()
        if edition is None:
            raise Conflict("У станции нет утвержденной карты, поэтому проверять нечего.")
        if station.plan_items.open().filter(reasons__code=Code.FACTS_CHANGED).exists():
            raise Conflict("Данные станции изменились после утверждения карты. Нужна новая редакция.")
        actor.log(station, f"{edition} проверена, изменений нет", reason=note(remark), code="plan.checked")
        mark(Station.objects.filter(pk=station.pk))
        return edition.checks.create(
            checked_on=timezone.localdate(), user_id=actor.user_id, remark=note(remark)
        )


def move_date(actor: Actor, station: Station, day: date, reason: str) -> None:
    """The date holds for the reasons that it passes over. One that arises later brings its own deadline."""
    actor.require(Right.MANAGE)
    reason, day = note(reason, "Укажите причину переноса."), _coming(day)
    state = refresh.bring_up_to_date(station)
    with transaction.atomic():
        item = _locked_item(station, state)
        passed = [each.pk for each in item.reasons.all() if each.due <= max(day, item.due)]
        item.reasons.filter(pk__in=passed).update(moved_to=day, moved_because=reason)
        actor.log(
            station, "Срок по плану", show_date(item.due), show_date(day), reason, code="plan.date_moved"
        )
        item.due, item.scheduled_on = day, None
        item.save(update_fields=["due", "scheduled_on"])


def candidates(station: Station) -> QuerySet[User]:
    """Those who can open the station's draft."""
    holds = Q(grants__station=station) | Q(grants__role=Role.SERVICE)
    if station.division_id:
        holds |= Q(grants__division=station.division_id)
    return User.objects.filter(holds, is_active=True).distinct()


def assign(actor: Actor, station: Station, user: User | None) -> None:
    actor.require(Right.MANAGE)
    if user and not candidates(station).filter(pk=user.pk).exists():
        raise Refused(f"У пользователя {user} нет доступа к карте станции {station}.")
    state = refresh.bring_up_to_date(station)
    with transaction.atomic():
        item = _locked_item(station, state)
        if item.responsible != user:
            actor.log(
                station,
                "Ответственный по плану",
                str(item.responsible or ""),
                str(user or ""),
                code="plan.assigned",
            )
            Item.objects.filter(pk=item.pk).update(responsible=user)


def spread_plan(actor: Actor, division: Division | None = None, *, review: bool = True) -> int:
    """Spread one division's items, or else each division's on its own, once their stations are reviewed.

    Requests pass ``review=False``, which leaves the reviews to the background and waits for them briefly.
    """
    actor.require(Right.MANAGE)
    if review and len(BACKLOG.due()) <= MAX_REVIEWED:
        refresh.catch_up()
    stations = Station.objects.filter(division=division) if division else Station.objects.all()
    if freshness.after_waiting(stations).waiting:
        raise Conflict("План пересчитывается. Распределите работу немного позже.")
    if division:
        return spread(actor, division)
    planned = Station.objects.filter(pk__in=Item.objects.open().values("station"))
    divisions: list[Division | None] = [*Division.objects.filter(pk__in=planned.values("division"))]
    if planned.filter(division=None).exists():
        divisions.append(None)
    return sum(spread(actor, each) for each in divisions)


@transaction.atomic
def spread(actor: Actor, division: Division | None) -> int:
    """Spread a division's items; with ``None``, those of stations that have no division. Moved dates stay."""
    actor.require(Right.MANAGE)
    items = list(Item.objects.open().filter(station__division=division).prefetch_related("reasons"))
    moved = {item.pk for item in items if any(each.moved_to == item.due for each in item.reasons.all())}
    days = spreading.spread(
        {item.pk: item.due for item in items if item.pk not in moved},
        timezone.localdate(),
        fixed=[item.due for item in items if item.pk in moved],
    )
    for item in items:
        item.scheduled_on = days.get(item.pk)
    Item.objects.bulk_update(items, ["scheduled_on"], batch_size=200)
    actor.log(
        None,
        "План распределен по месяцам",
        after=str(division or "станции без отделения"),
        code="plan.spread",
    )
    return len(items)


@transaction.atomic
def save_periods(actor: Actor, periods: Periods) -> None:
    actor.require(Right.MANAGE)
    stored = Periods.current()
    for field in Periods._meta.fields[1:]:
        was, now = getattr(stored, field.name), getattr(periods, field.name)
        if was != now:
            actor.log(None, str(field.verbose_name), str(was), str(now), code="plan.periods")
    periods.pk = stored.pk
    periods.save()
    mark(Station.objects.all())


def read_reminders(actor: Actor) -> None:
    Reminder.objects.filter(user=actor.signatory(), read_at=None).update(read_at=timezone.now())
