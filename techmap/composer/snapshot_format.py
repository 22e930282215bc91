"""What a snapshot holds, and how one stored by any release is brought up to today's tables and norms."""

from __future__ import annotations

from typing import Literal, TypedDict

from msgspec import Struct, structs

from stations.schema.facts import TABLES
from stations.schema.table import Row, completed
from techmap.composer.draft_columns import ADOPTED, OPERATIONS, OVERRIDES
from techmap.composer.graphs import GRAPH, PublishedGraph
from techmap.composer.norms import NORM_SETS, NORMS, NormSet, NormValue
from techmap.formats import Format


class Identity(Struct, frozen=True):
    """What the register says of a station outside its tables."""

    esr: str
    name: str
    division: str = ""
    lines: tuple[str, ...] = ()
    is_demo: bool = False
    absent: tuple[str, ...] = ()  # the tables that are empty on purpose


class StationText(TypedDict):
    """The station's text for a subsection of the outline, or a subsection of its own if ``part`` is set."""

    key: str
    html: str
    is_addition: bool
    based_on: str
    part: str
    title: str


class Mismatch(Struct, frozen=True):
    """A side on which the station's block sections and its lines disagree."""

    kind: Literal["missing", "set_aside", "off_line"]
    neighbour: str


class OutlineReference(Struct, frozen=True):
    number: int
    digest: str


#: Minutes, by the kind of interval.
Intervals = dict[str, float]


class SnapshotData(Struct, frozen=True):
    station: Identity
    outline: OutlineReference | None = None  # the release's default, outside a site
    facts: dict[str, list[Row]] = {}
    texts: list[StationText] = []
    overrides: list[Row] = []
    adopted: list[Row] = []
    charts: dict[str, list[Row]] = {}  # operations, for each chart that the station changed
    norms: dict[str, NormValue] = {}
    neighbours: dict[str, Intervals] = {}  # at the far ends of single-track sections, by the station's code
    graphs: list[PublishedGraph] = []
    mismatches: list[Mismatch] = []  # for findings; never printed
    attached: list[str] = []  # the registered names of the points whose base station this is
    norm_sets: dict[str, NormSet] = {}  # by a key of ``NORM_SETS``
    hidden: dict[str, str] = {}  # why the station leaves out an insert, by the insert's anchor
    explanations: dict[str, str] = {}  # by the key of the finding; never printed

    def own_work(self) -> tuple[object, ...]:
        """What the station answers for; the outline, norms, neighbours and graphs are other people's."""
        # ``based_on`` only records which standard wording the station has seen, and is never printed.
        texts = [{**text, "based_on": ""} for text in self.texts]
        return self.station, self.facts, texts, self.overrides, self.adopted, self.charts, self.hidden


SNAPSHOT = Format("сохраненную карту", SnapshotData)


def read(stored: object) -> SnapshotData:
    """With the tables, columns and norms added since it was stored, as a migrated database has them."""
    upgraded = SNAPSHOT.upgraded(stored)
    if isinstance(graphs := upgraded.get("graphs"), list):  # each has a format of its own
        upgraded["graphs"] = list(map(GRAPH.upgraded, graphs))
    data = SNAPSHOT.load(upgraded)
    return structs.replace(
        data,
        facts={key: completed(data.facts.get(key, ()), table.columns) for key, table in TABLES.items()},
        overrides=completed(data.overrides, OVERRIDES),
        adopted=completed(data.adopted, ADOPTED),
        charts={key: completed(rows, OPERATIONS) for key, rows in data.charts.items()},
        norms={key: data.norms.get(key) or NormValue.default(key) for key in NORMS},
        norm_sets={key: data.norm_sets.get(key) or NormSet() for key in NORM_SETS},
    )
