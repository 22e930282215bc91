from stations.models import facts
from stations.models.people import SCOPES, Change, Grant, Role
from stations.models.register import BlockSection, Direction, Division, Line, LineStop, SectionEnd, Station

__all__ = [
    "SCOPES",
    "BlockSection",
    "Change",
    "Direction",
    "Division",
    "Grant",
    "Line",
    "LineStop",
    "Role",
    "SectionEnd",
    "Station",
    "facts",
]
