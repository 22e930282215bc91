"""Marking stations whose plan items need another look. ``refresh`` works the marks off."""

from techmap.jobs.backlog import Backlog
from techmap.planning.models import Mark

BACKLOG = Backlog("plan", "Учет изменений в плане", Mark, "techmap.planning.tasks.catch_up")

mark = BACKLOG.mark
