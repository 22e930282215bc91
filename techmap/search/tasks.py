from stations.models import Station
from techmap.celery import app
from techmap.jobs.pulse import PeriodicTask
from techmap.search import indexing

TURN_SECONDS = 3


@app.task(base=PeriodicTask, title="Обновление поискового указателя")
def index() -> None:
    indexing.catch_up(Station.objects.all(), Station.objects.all(), TURN_SECONDS)
