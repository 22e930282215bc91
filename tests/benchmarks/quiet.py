"""The product's settings with the periodic tasks run at start-up only, for timing pages alone."""

from techmap.settings import *  # noqa: F403
from techmap.settings import TASK_PERIODS

TASK_PERIODS = dict.fromkeys(TASK_PERIODS, 24 * 3600)
