from techmap.celery import app
from techmap.jobs.pulse import TurnTask
from techmap.jobs.scheduler import take_turns
from techmap.search import indexing


@app.task(base=TurnTask, title=indexing.BACKLOG.title)
def index() -> None:
    take_turns(index.name, indexing.take_turn)
