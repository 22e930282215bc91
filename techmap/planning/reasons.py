"""Why a station's map needs work on a given day."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import partial

from dateutil.relativedelta import relativedelta

from stations.text import show_date
from techmap.composer.snapshot import Snapshot
from techmap.maps import snapshots
from techmap.maps.models import Edition
from techmap.planning import baselines
from techmap.planning.drift import Drift
from techmap.planning.models import Code, Order, Periods, Reason
from techmap.planning.reprints import reprint_of

#: These work by other documents than an intermediate station's map.
NEED_NO_MAP = ("district", "freight", "passenger", "marshalling")


@dataclass(frozen=True)
class Situation:
    """All that is known of one station."""

    today: date
    periods: Periods
    snapshot: Snapshot
    edition: Edition | None = None  # the latest approved, even if it is not in force yet
    checked_on: date | None = None
    orders: Sequence[Order] = ()  # those that no edition has fulfilled
    outline_published_on: date | None = None  # empty while the outline is the original one
    known: Mapping[str, Reason] = field(default_factory=dict)  # the reasons stored so far, by key

    def reason(self, key: str, code: str, text: str, deadline: date | int) -> Reason:
        """A number as the deadline is days from when the reason was first noticed."""
        # A table's many changes in one reason date from the first of those that it takes the place of.
        prefix = key.removesuffix("many")
        earlier = (
            each
            for name, each in self.known.items()
            if name == key or (prefix != key and name.startswith(prefix))
        )
        since = min((self.today, *(each.since for each in earlier)))
        day = deadline if isinstance(deadline, date) else since + timedelta(days=deadline)
        return Reason(key=key, code=code, text=text, since=since, deadline=day)

    def is_near(self, day: date, lead_days: int) -> bool:
        return (day - self.today).days <= lead_days


def reasons_for(case: Situation) -> list[Reason]:
    found = [*_contracts(case)]
    found += [case.reason(f"order:{each.pk}", Code.ORDER, each.text, each.due) for each in case.orders]
    if case.edition:
        found += [*_dates(case, case.edition), *_changes(case, case.edition)]
    elif case.snapshot.record("general")["kind"] not in NEED_NO_MAP:
        found.append(case.reason("no-map", Code.NO_MAP, "Утвержденной карты нет", case.periods.no_map_days))
    return found


def _dates(case: Situation, edition: Edition) -> Iterator[Reason]:
    periods = case.periods
    expires = edition.effective_from + relativedelta(years=periods.validity_years)
    if case.is_near(expires, periods.expiry_lead_days):
        text = f"Срок действия редакции № {edition.number} – до {show_date(expires)}"
        yield case.reason(f"{edition.number}:expiry", Code.EXPIRY, text, expires)
    last = max(case.checked_on or date.min, edition.effective_from)
    due = last + relativedelta(months=periods.check_months)
    if due < expires and case.is_near(due, periods.check_lead_days):
        what = "предыдущая была" if last != edition.effective_from else "карта введена в действие"
        text = f"Очередная проверка карты: {what} {show_date(last)}"
        yield case.reason(f"{edition.number}:check:{last}", Code.ANNUAL_CHECK, text, due)


def _contracts(case: Situation) -> Iterator[Reason]:
    for row in case.snapshot.rows("sidings"):
        ends = date.fromisoformat(row["contract_until"]) if row["contract_until"] else None
        if ends and case.is_near(ends, case.periods.contract_lead_days):
            text = f"Договор на путь необщего пользования ({row['owner']}) – до {show_date(ends)}"
            yield case.reason(f"contract:{row['id']}:{ends}", Code.CONTRACT_EXPIRY, text, ends)


def _changes(case: Situation, edition: Edition) -> Iterator[Reason]:
    days = {
        Code.FACTS_CHANGED.value: case.periods.facts_days,
        Code.OUTLINE_CHANGED.value: case.periods.outline_days,
    }
    if edition.snapshot is None:  # on paper: there are no facts to compare
        if case.outline_published_on and case.outline_published_on >= edition.approved_on:
            text = f"Типовая карта изменена {show_date(case.outline_published_on)}"
            yield case.reason(
                f"{edition.number}:outline", Code.OUTLINE_CHANGED, text, case.periods.outline_days
            )
        return
    approved = snapshots.load(edition.snapshot)
    drift = Drift(approved, case.snapshot, partial(_edited_kinds, edition, approved))
    for change in drift.changes():
        reason = case.reason(f"{edition.number}:{change.key}", change.code, change.text, days[change.code])
        known = case.known.get(reason.key)
        # Composing is the costly part, so it is done once for each change.
        reason.sections = known.sections if known and known.text == reason.text else drift.sections(change)
        if reason.sections or change.always_counts:
            yield reason
    if (reprint := reprint_of(edition, drift)).text:
        reason = case.reason(
            f"{edition.number}:outline", Code.OUTLINE_CHANGED, reprint.text, case.periods.outline_days
        )
        reason.sections = reprint.sections
        yield reason


def _edited_kinds(edition: Edition, approved: Snapshot, esr: str) -> set[str]:
    return baselines.edited_kinds(edition.submission, approved, esr) if edition.submission else set()
