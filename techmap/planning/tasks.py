"""The plan's periodic work. Every date is in the database, so a run that was missed costs nothing."""

from techmap.celery import app
from techmap.jobs.pulse import PeriodicTask, TurnTask
from techmap.jobs.scheduler import can_wake, take_turns
from techmap.planning import refresh, reminders
from techmap.planning.marks import BACKLOG


@app.task(base=PeriodicTask, title="Ежедневный пересчет плана")
def sweep() -> None:
    refresh.sweep_if_due()
    if not can_wake():
        take_turns(catch_up.name, refresh.take_turn)


@app.task(base=TurnTask, title=BACKLOG.title)
def catch_up() -> None:
    take_turns(catch_up.name, refresh.take_turn)


@app.task(base=PeriodicTask, title="Отправка напоминаний по почте")
def mail_digests() -> None:
    reminders.mail_digests()
