"""The product's settings for real processes under test: the same work, with less waiting."""

import os
from datetime import timedelta

from techmap.settings import *  # noqa: F403
from techmap.settings import BROKER_OPTIONS, TASK_PERIODS

TASK_PERIODS = dict.fromkeys(TASK_PERIODS, 2)
TASK_NICENESS = 0
STATION_LEASE = EXPORT_LEASE = timedelta(seconds=6)
STATION_TURN = EXPORT_TURN = timedelta(seconds=1)
# Runs that share a Redis server do not see each other's messages.
BROKER_OPTIONS = {**BROKER_OPTIONS, "global_keyprefix": os.environ["TECHMAP_TEST_KEY_PREFIX"]}
