from techmap.celery import app
from techmap.jobs import actions, rendering
from techmap.jobs.pulse import PeriodicTask
from techmap.jobs.scheduler import wake


@app.task(base=PeriodicTask, title="Контрольный сигнал очереди")
def heartbeat() -> None:
    """Its recorded success is all that it is for."""


@app.task(base=PeriodicTask, title="Подготовка выгрузок")
def render_exports() -> None:
    if rendering.take_turn():
        wake(render_exports.name)


@app.task(base=PeriodicTask, title="Удаление старых выгрузок")
def remove_old_exports() -> None:
    actions.remove_old_exports()
