"""Spreading work evenly over months."""

from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date

from dateutil.relativedelta import relativedelta


def spread(due: Mapping[int, date], today: date, fixed: Iterable[date] = ()) -> dict[int, date]:
    """A day for each job: the end of a month, or its due date if that comes first.

    Jobs are taken by due date, and each goes to the least busy month open to it, the latest of equals.
    Every job may start now, so this makes the busiest month as light as it can be.
    ``fixed`` are the days of jobs that stay where they are. Overdue work counts in the present month.
    """
    first = today.replace(day=1)

    def month(day: date) -> int:
        return max(0, (day.year - first.year) * 12 + day.month - first.month)

    load = Counter(map(month, fixed))
    days = {}
    for job in sorted(due, key=lambda job: (due[job], job)):
        chosen = min(range(month(due[job]), -1, -1), key=load.__getitem__)
        load[chosen] += 1
        days[job] = min(first + relativedelta(months=chosen, day=31), due[job])
    return days
