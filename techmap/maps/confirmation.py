"""Which of the railway's norms are still the textbook's, and which have a source."""

from __future__ import annotations

import re
from dataclasses import dataclass

from stations.schema.table import Row, fingerprint
from techmap.composer.norms import NORM_SETS, NORMS, TEXTBOOK, NormSet, NormValue
from techmap.composer.outline.structure import Subsection
from techmap.maps import norm_tables, norms, outline_versions


@dataclass(frozen=True)
class Sourced:
    """All that has one source, by key."""

    source: str
    norms: list[str]
    tables: list[str]

    def __bool__(self) -> bool:
        return bool(self.norms or self.tables)

    @property
    def titles(self) -> list[str]:
        return [*(NORMS[key].label for key in self.norms), *(NORM_SETS[key] for key in self.tables)]


@dataclass(frozen=True)
class RailwayStandard:
    """The railway's norms and tables, read once."""

    values: dict[str, NormValue]
    tables: dict[str, NormSet]

    @classmethod
    def read(cls) -> RailwayStandard:
        stored = norms.current_sets()
        return cls(norms.current(), {key: stored.get(key) or NormSet() for key in NORM_SETS})

    def having(self, source: str) -> Sourced:
        return Sourced(
            source,
            [key for key, norm in self.values.items() if norm.source == source],
            [key for key, table in self.tables.items() if table.source == source],
        )

    @property
    def unconfirmed(self) -> Sourced:
        return self.having(TEXTBOOK)

    @property
    def confirmed(self) -> list[Sourced]:
        sources = [each.source for each in self.values.values()]
        sources += [each.source for each in self.tables.values()]
        return [self.having(source) for source in dict.fromkeys(sources) if source != TEXTBOOK]

    def withdrawable(self, source: str) -> Sourced:
        """Only what still has the textbook's value can be called the textbook's again."""
        found = self.having(source)
        return Sourced(
            source,
            [key for key in found.norms if self.values[key].value == NormValue.default(key).value],
            [key for key in found.tables if norm_tables.is_textbook(self.tables[key])],
        )

    def to_confirm(self) -> dict[str, list[Row]]:
        """Every number that a confirmation would vouch for."""
        waiting = self.unconfirmed
        return {
            "norms": [
                {
                    "key": key,
                    "title": NORMS[key].label,
                    "value": self.values[key].value,
                    "unit": NORMS[key].unit,
                }
                for key in waiting.norms
            ],
            "half_trips": norm_tables.bands(NormSet()) if "half-trips" in waiting.tables else [],
            "chart_times": norm_tables.chart_times(outline_versions.current())
            if "charts" in waiting.tables
            else [],
        }

    @property
    def version(self) -> str:
        return fingerprint(self.to_confirm())


def worded_as_textbook() -> list[Subsection]:
    """Wording kept from release 0.1.0 may speak of textbook values whatever the norms."""
    live = (each for each in outline_versions.current().subsections() if not each.retired)
    return [each for each in live if re.search(r"(?i)учебн\w+ значени", each.text)]
