"""The product's settings, with a line in the log for each station reviewed or indexed."""

import os

from techmap.settings import *  # noqa: F403
from techmap.settings import BROKER_OPTIONS, LOGGING

LOGGING["loggers"]["techmap.jobs.station_work"] = {
    "level": "INFO",
    "handlers": ["stderr"],
    "propagate": False,
}
BROKER_OPTIONS = {**BROKER_OPTIONS, "global_keyprefix": os.environ["TECHMAP_TEST_KEY_PREFIX"]}
