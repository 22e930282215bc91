"""A cell's text once the rows that it names have other names."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import groupby

from stations.schema.columns import Reference
from stations.schema.facts import TABLES
from stations.schema.references import Facts, Mention, mentions
from stations.text import fold, uncapitalised

_PROPER_NAME = re.compile(r" [А-ЯЁ][а-яё]")


@dataclass(frozen=True)
class BoundText:
    """A text tied to the rows of one table that it named when it was read."""

    text: str
    named: tuple[Mention, ...]

    @classmethod
    def read(
        cls, reference: Reference, text: str, table: str, facts: Facts, spared: Collection[str] = ()
    ) -> "BoundText":
        """``spared`` are folded names that mean something else in this cell."""
        found = mentions(reference, text, facts)
        named = (
            each
            for each in found
            if each.table == table
            and fold(each.name) not in spared
            and not any(_is_inside(each, other) for other in found)
            # «Начальник станции Скидель» is not this station's chief.
            and not (table == "staff" and _PROPER_NAME.match(text, each.end))
        )
        return cls(text, tuple(named))

    def under(self, names: Mapping[int, str]) -> str:
        """With the rows' names of today, by their ids. A range «3–5» is spelt out once it no longer holds."""
        text = self.text
        for (start, end), group in groupby(reversed(self.named), lambda each: (each.start, each.end)):
            members = list(group)[::-1]
            written = [_written(each, names) for each in members]
            if set(written) != {each.name for each in members}:
                text = text[:start] + ", ".join(written) + text[end:]
        return text


def _is_inside(inner: Mention, outer: Mention) -> bool:
    """As the track is in the name of the front «Площадка у пути 5»."""
    is_within = outer.start <= inner.start and inner.end <= outer.end
    return is_within and outer.end - outer.start > inner.end - inner.start


def _written(mention: Mention, names: Mapping[int, str]) -> str:
    if mention.row is None:
        return mention.name
    was = TABLES[mention.table].row_name(mention.row)
    if (now := names.get(mention.row["id"], was)) == was:
        return mention.name
    is_mid_sentence = mention.start > 0 and mention.name[0].islower() and was[0].isupper()
    return uncapitalised(now) if is_mid_sentence and mention.table == "staff" else now
