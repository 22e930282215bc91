from collections import Counter
from datetime import date
from math import ceil

from hypothesis import given, settings
from hypothesis import strategies as st

from techmap.planning.spreading import spread

TODAY = date(2027, 12, 21)


def test_work_goes_to_month_ends_and_never_past_its_date():
    days = spread(dict.fromkeys(range(4), date(2028, 3, 15)), TODAY)
    assert sorted(days.values()) == [
        date(2027, 12, 31),
        date(2028, 1, 31),
        date(2028, 2, 29),
        date(2028, 3, 15),
    ]


def test_fixed_and_overdue_work_takes_its_month():
    days = spread({1: date(2026, 1, 1), 2: date(2028, 2, 10)}, TODAY, fixed=[date(2028, 2, 1)])
    assert days == {1: date(2026, 1, 1), 2: date(2028, 1, 31)}


@settings(derandomize=True, deadline=None)
@given(st.lists(st.dates(TODAY, date(2029, 6, 30)), min_size=1, max_size=60))
def test_the_busiest_month_is_as_light_as_the_deadlines_allow(deadlines):
    def month(day):
        return (day.year - 2027) * 12 + day.month - 11

    days = spread(dict(enumerate(deadlines)), TODAY)
    assert all(TODAY <= days[job] <= deadline for job, deadline in enumerate(deadlines))
    # The jobs due within k months have to share those k months.
    bound = max(ceil(sum(month(day) <= k for day in deadlines) / k) for k in range(1, 20))
    assert max(Counter(map(month, days.values())).values()) == bound
