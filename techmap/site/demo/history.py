"""What has happened on the demo's lines, so that every state of a map and of the plan can be seen.

The steps are the actions that the pages call. Dates are counted from the day of loading.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, timedelta

from dateutil.relativedelta import relativedelta
from django.db import transaction
from django.utils import timezone

from stations.access import SYSTEM, Actor
from stations.actions import save_facts
from stations.errors import Refused
from stations.models import Change, Station
from stations.tables.catalogue import FACT_TABLES
from stations.text import show_date
from techmap.accounts.models import User
from techmap.maps.actions import approval, editions, figures
from techmap.maps.models import Edition, Submission
from techmap.maps.norms import RAILWAY_NORMS
from techmap.planning import actions as plan
from techmap.planning.models import Check
from techmap.site.demo.forecast import load_forecast
from techmap.site.demo.graph import load_graph
from techmap.site.demo.railway import LOADED, codes, demo_user

MADE_UP = "Утверждена на бумаге (дата вымышлена)"


def is_untouched() -> bool:
    """Whether the demo's stations are still as they were loaded."""
    last = Change.objects.filter(station__esr__in=codes()).first()
    return last is not None and last.code == LOADED


def load_history() -> list[str]:
    """Returns a sentence about each part that had to be left out. The rest is loaded all the same."""
    story, left_out = _Story(), []
    scenes = [
        ("149003", "график движения участка", story.graph),
        ("149003", "прогнозный график участка", story.forecast),
        ("149003", "утвержденная редакция", story.in_force),
        ("141302", "редакция, устаревшая после изменений", story.out_of_date),
        ("149022", "карта на согласовании", story.under_review),
        ("149107", "возвращенная карта", story.returned),
        ("149126", "предстоящая проверка", story.check_is_near),
        ("149234", "просроченная карта", story.overdue),
        ("149222", "перенесенный срок", story.moved),
        ("141001", "пройденная проверка", story.checked),
        ("141209", "указание службы перевозок", story.ordered),
    ]
    for esr, name, scene in scenes:
        station = Station.objects.get(esr=esr)
        try:
            with transaction.atomic():
                scene(station)
        except Refused as refusal:
            left_out.append(f"{station}: {name}. {refusal}")
    return left_out


class _Story:
    def __init__(self) -> None:
        self.today = timezone.localdate()

    def graph(self, station: Station) -> None:
        load_graph(_as("service"))

    def forecast(self, station: Station) -> None:
        load_forecast(_as("dispatcher"))

    def in_force(self, station: Station) -> None:
        self._approve(station, approval.submit(_as("station"), station))

    def out_of_date(self, station: Station) -> None:
        with _earlier_norm():
            submission = approval.submit(SYSTEM, station)
        self._approve(station, submission)
        editions.set_sample(_as("service"), station, True)
        _edit(station, "tracks", 2, useful_length_m="1100")

    def under_review(self, station: Station) -> None:
        self._on_paper(station, relativedelta(years=5, days=-55))
        approval.submit(SYSTEM, station)
        plan.assign(_as("service"), station, _user("reviewer"))

    def returned(self, station: Station) -> None:
        _edit(station, "sidings", 0, contract_until=show_date(self._in(80)))
        submission, reviewer = approval.submit(SYSTEM, station), _as("reviewer")
        editions.add_comment(
            reviewer, station, "shunting", "Опишите порядок маневров при подаче на элеватор."
        )
        approval.send_back(
            reviewer, station, submission.pk, "Не отражены местные особенности маневровой работы."
        )

    def check_is_near(self, station: Station) -> None:
        self._on_paper(station, relativedelta(years=1, days=-6))
        plan.assign(_as("service"), station, _user("reviewer"))

    def overdue(self, station: Station) -> None:
        self._on_paper(station, relativedelta(years=5, days=20))

    def moved(self, station: Station) -> None:
        self._on_paper(station, relativedelta(years=5, days=-10))
        plan.move_date(_as("service"), station, self._in(120), "Карта перерабатывается после ремонта пути 2.")

    def checked(self, station: Station) -> None:
        self._on_paper(station, relativedelta(months=11))
        plan.record_check(_as("reviewer"), station, "Проверена при комиссионном осмотре станции.")

    def ordered(self, station: Station) -> None:
        self._on_paper(station, relativedelta(months=4))
        text = "Переработать карту к вводу нового графика движения поездов."
        plan.give_order(_as("service"), [station], text, self._in(140))

    def _in(self, days: int) -> date:
        return self.today + timedelta(days=days)

    def _on_paper(self, station: Station, ago: relativedelta) -> None:
        """With the yearly checks that were made before the system came."""
        edition = approval.register_paper_edition(_as("service"), station, self.today - ago, MADE_UP)
        for years in range(1, ago.years):
            edition.checks.create(checked_on=edition.approved_on + relativedelta(years=years))

    def _approve(self, station: Station, submission: Submission) -> None:
        approval.agree(_as("reviewer"), station, submission.pk)
        approval.approve(_as("approver"), station, submission.pk, timezone.localdate())


def _user(username: str) -> User:
    """Nothing is signed in the name of a real person who happens to have a demo user's name."""
    if user := demo_user(username):
        return user
    raise Refused(f"Имя {username} занято пользователем, который не относится к демонстрационным.")


def _as(username: str) -> Actor:
    return Actor.of(_user(username))


def _edit(station: Station, key: str, place: int, **cells: str) -> None:
    table = FACT_TABLES[key]
    rows = [{"id": row["id"]} for row in table.rows(station)]
    rows[place] |= cells
    save_facts(_as("service"), station, table, rows)


@contextmanager
def _earlier_norm() -> Iterator[None]:
    """A map submitted inside has a norm that then changes, while the railway's norms end as they began."""
    norms = RAILWAY_NORMS.rows(None)
    kept, depth = RAILWAY_NORMS.state(norms)["rows"], next(n for n in norms if n["key"] == "snow_depth_m")
    earlier = {"value": "0,15", "source": "вымышленное значение"}
    figures.save_norms(SYSTEM, [row | earlier if row["id"] == depth["id"] else row for row in kept])
    yield
    figures.save_norms(SYSTEM, kept)


def load_paper_editions(stations: Sequence[Station]) -> None:
    """Give four in five a paper edition up to five years old and a last check; a few of each are overdue."""
    today = timezone.localdate()
    ages = {station: number * 337 % 1870 for number, station in enumerate(stations) if number % 5}
    made = Edition.objects.bulk_create(
        Edition(station=station, number=1, approved_on=day, effective_from=day, summary=MADE_UP)
        for station, age in ages.items()
        for day in [today - timedelta(days=age)]
    )
    Check.objects.bulk_create(
        Check(edition=edition, checked_on=today - timedelta(days=number * 149 % 375))
        for number, edition in enumerate(made)
        if ages[edition.station] >= 375
    )
