from techmap.celery import app
from techmap.jobs.pulse import TurnTask
from techmap.jobs.scheduler import wake
from techmap.search import indexing


@app.task(base=TurnTask, title=indexing.BACKLOG.title)
def index() -> None:
    if indexing.take_turn():
        wake(index.name)
