"""The working copy: the outline as the traffic service is changing it, unseen by stations until published."""

from collections.abc import Iterator
from dataclasses import dataclass

from stations.errors import NotFound
from stations.schema.table import fingerprint
from stations.text import quoted
from techmap.composer.outline.placeholders import appendix_letter
from techmap.composer.outline.structure import Content, Outline, Part, Subsection
from techmap.maps import outline_versions
from techmap.maps.models import OutlineVersion

#: Subsections that other programs address by key, so every map has them.
FIXED_KEYS = frozenset({"general", "tracks", "intervals", "capacity", "winter-preparation"})
TEXT_FIELDS = ("title", "hint", "text", "applies", "absent")


def outline() -> Outline:
    """The published outline itself while nothing has been changed."""
    copy = OutlineVersion.objects.filter(number=None).first()
    return copy.outline if copy else outline_versions.current()


def store(content: Content) -> None:
    """A copy equal to the published version is dropped. The caller holds the outline's lock."""
    if content == outline_versions.current().content:
        OutlineVersion.objects.filter(number=None).delete()
    else:
        OutlineVersion.objects.update_or_create(
            number=None, defaults=outline_versions.stored_fields(Outline(content))
        )


def texts(subsection: Subsection) -> dict[str, str]:
    return {name: getattr(subsection, name) for name in TEXT_FIELDS}


def text_version(subsection: Subsection) -> str:
    """Of one subsection's form alone, so that people can work on different subsections at once."""
    return fingerprint(texts(subsection))


@dataclass(frozen=True)
class Placed:
    """A subsection with its number in a map that has no subsections of its own. A retired one has none."""

    part: Part
    subsection: Subsection
    number: str

    @property
    def key(self) -> str:
        return self.subsection.key

    @property
    def heading(self) -> str:
        number = f"Приложение {self.number}." if self.number and self.part.kind == "appendix" else self.number
        return f"{number} {self.subsection.title}".strip()


@dataclass(frozen=True)
class Group:
    part: Part
    number: str
    members: list[Placed]

    @property
    def heading(self) -> str:
        return f"{self.number} {self.part.title}".strip()


def groups(outline: Outline) -> list[Group]:
    numbered = [part.key for part in outline.parts if part.kind == "part"]
    numbers = {key: str(number) for number, key in enumerate(numbered, 1)}
    return [
        Group(part, numbers.get(part.key, ""), list(_members(part, numbers.get(part.key, ""))))
        for part in outline.parts
    ]


def _members(part: Part, part_number: str) -> Iterator[Placed]:
    index = 0
    for subsection in part.subsections:
        number = appendix_letter(index) if part.kind == "appendix" else f"{part_number}.{index + 1}"
        yield Placed(part, subsection, "" if subsection.retired or part.kind == "front" else number)
        index += not subsection.retired


def placed(outline: Outline) -> dict[str, Placed]:
    return {member.key: member for group in groups(outline) for member in group.members}


def find(outline: Outline, key: str) -> Placed:
    if (found := placed(outline).get(key)) is None:
        raise NotFound(f"В типовой карте нет подраздела {quoted(key)}.")
    return found
