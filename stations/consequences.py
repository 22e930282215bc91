"""What a change brings about beyond the rows that were edited, and asking before it is stored."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from stations.errors import Conflict
from stations.schema.table import Row, fingerprint

#: A code begins with its topic. Consequences are listed in this order, under these headings.
TOPICS = {
    "stop": "Участок",
    "section": "Перегоны",
    "graph": "График движения",
    "forecast": "Прогнозы",
    "map": "Карты",
    "reference": "Переименование",
}


@dataclass(frozen=True)
class Consequence:
    code: str  # stable
    text: str  # in the present tense, so that it is true of a preview and of a stored change alike
    serious: bool = False  # a page asks before it stores such a change

    @property
    def topic(self) -> str:
        return self.code.partition(".")[0]


class Saved(list[Row]):
    """A table's stored rows, with what storing them brought about."""

    def __init__(self, rows: Iterable[Row], consequences: Sequence[Consequence]) -> None:
        super().__init__(rows)
        self.consequences = list(consequences)


def mark_of(consequences: Iterable[Consequence]) -> str:
    """Stands for the serious ones, so that a confirmation covers only what was shown. Empty if none is."""
    serious = [each.text for each in consequences if each.serious]
    return fingerprint(serious) if serious else ""


def shown(consequences: Sequence[Consequence]) -> dict[str, Any]:
    """What a page needs in order to ask: the consequences by topic, and the mark to send back."""
    topics = [
        {"title": title, "consequences": found}
        for topic, title in TOPICS.items()
        if (found := [asdict(each) for each in consequences if each.topic == topic])
    ]
    return {"topics": topics, "mark": mark_of(consequences)}


class Unconfirmed(Conflict):
    code = "unconfirmed"

    def __init__(self, consequences: Sequence[Consequence]) -> None:
        super().__init__("Не сохранено: изменение нужно подтвердить.")
        self.consequences = consequences

    def details(self) -> dict[str, Any]:
        return shown(self.consequences)


def require_confirmed(consequences: Sequence[Consequence], confirmed: str | None) -> None:
    """``confirmed`` is the mark that the user agreed to, or ``None`` from a caller that never asks."""
    if confirmed is not None and mark_of(consequences) not in ("", confirmed):
        raise Unconfirmed(consequences)
