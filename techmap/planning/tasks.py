"""The plan's periodic work. Every date is in the database, so a run that was missed costs nothing."""

from techmap.celery import app
from techmap.jobs.pulse import PeriodicTask
from techmap.planning import refresh, reminders


@app.task(base=PeriodicTask, title="Ежедневный пересчет плана")
def sweep() -> None:
    refresh.sweep_if_due()


@app.task(base=PeriodicTask, title="Учет изменений в плане")
def catch_up() -> None:
    refresh.catch_up()


@app.task(base=PeriodicTask, title="Отправка напоминаний по почте")
def mail_digests() -> None:
    reminders.mail_digests()
