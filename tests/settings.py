from techmap.settings import *  # noqa: F403
