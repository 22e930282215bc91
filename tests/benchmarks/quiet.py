"""The product's settings with no periodic tasks, for timing pages alone."""

from techmap.settings import *  # noqa: F403

TASK_PERIODS = {}
