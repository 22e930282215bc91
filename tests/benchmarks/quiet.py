"""The product's settings with the periodic tasks run at start-up only, and when they are woken."""

from techmap.settings import *  # noqa: F403
from techmap.settings import TASK_PERIODS

TASK_PERIODS = dict.fromkeys(TASK_PERIODS, 24 * 3600)
