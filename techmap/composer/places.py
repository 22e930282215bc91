"""Places in a station's data. The composer names them, and the site turns them into addresses."""

from collections.abc import Callable
from typing import Literal, NamedTuple

Page = Literal["station", "facts", "section", "chart", "calculation", "overrides", "adopted", "norms", "line"]


class Place(NamedTuple):
    page: Page
    key: str = ""  # of the table, subsection, chart, calculation, norm or line
    row: int | None = None
    column: str = ""


#: Gives the address of a place of the station with this code. Different places have different addresses.
Locate = Callable[[str, Place], str]


def as_fragment(esr: str, place: Place) -> str:
    """For a map composed outside any site."""
    return "#" + "/".join(str(part) for part in place if part)
