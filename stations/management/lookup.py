"""Apart from ``base``, which commands without a database use too."""

from django.core.exceptions import ValidationError

from stations.access import SYSTEM, Right
from stations.errors import Refused
from stations.esr import parse_esr
from stations.models import Station


def station_by_code(esr: str) -> Station:
    try:
        return SYSTEM.station(parse_esr(esr), Right.VIEW)
    except ValidationError as error:
        raise Refused(error.messages[0]) from None
