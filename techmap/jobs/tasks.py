from django.conf import settings

from techmap.celery import app
from techmap.jobs import actions, rendering
from techmap.jobs.pulse import PeriodicTask
from techmap.jobs.scheduler import wake


@app.task(base=PeriodicTask, title="Контрольный сигнал очереди")
def heartbeat() -> None:
    """Its recorded success is all that it is for."""


# Its messages lapse soon, or during a long export they would pile up ahead of the sweep's.
@app.task(
    base=PeriodicTask, title="Подготовка выгрузок", expires=settings.TASK_PERIODS[actions.RENDERING_TASK]
)
def render_exports() -> None:
    if rendering.take_turn():
        wake(render_exports.name)


@app.task(base=PeriodicTask, title="Удаление старых выгрузок")
def remove_old_exports() -> None:
    actions.remove_old_exports()
