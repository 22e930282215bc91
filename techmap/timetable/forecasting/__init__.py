"""The forecast graph: how a line will work over the next hours. ``techmap.timetable.corrections`` changes it.

``make(read(data))`` gives a ``Forecast``; ``report`` and ``draw`` show it.
"""

from techmap.timetable.forecasting.making import make
from techmap.timetable.forecasting.model import Forecast, Request
from techmap.timetable.forecasting.reading import from_daily, is_forecast, read
from techmap.timetable.forecasting.reporting import draw, report

__all__ = ["Forecast", "Request", "draw", "from_daily", "is_forecast", "make", "read", "report"]
