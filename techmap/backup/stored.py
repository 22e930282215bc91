"""The stored files: which ones the records point to, and whether each is whole."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from django.apps.registry import Apps
from django.conf import settings

from techmap.backup import schema
from techmap.maps import files

_PROBLEMS = {"missing": "отсутствует", "damaged": "поврежден", "unreadable": "не читается"}


@dataclass(frozen=True)
class Use:
    sha256: str
    kind: str = ""  # "picture", or the format of an edition's file; empty if no known record points to it
    station: str = ""
    edition: int | None = None

    def describe(self, problem: str) -> str:
        what = f"файл {files.path_of(self.sha256)} {_PROBLEMS[problem]}."
        if self.edition is not None:
            return f"Станция {self.station}, редакция № {self.edition}, {self.kind.upper()}: {what}"
        return f"Станция {self.station}, рисунок: {what}" if self.station else f"Хранилище: {what}"


def uses(apps: Apps) -> Iterator[Use]:
    tables = schema.tables(apps)
    if editions := tables.get("maps.edition"):
        columns = [field.name for field in editions._meta.fields if field.name.endswith("_sha256")]
        ordered = editions._base_manager.order_by("station__esr", "number")
        for esr, number, *hashes in ordered.values_list("station__esr", "number", *columns):
            for column, sha256 in zip(columns, hashes, strict=True):
                if sha256:
                    yield Use(sha256, column.removesuffix("_sha256"), esr, number)
    if pictures := tables.get("maps.picture"):
        for esr, sha256 in pictures._base_manager.order_by("pk").values_list("station__esr", "sha256"):
            yield Use(sha256, "picture", esr)


def on_disk() -> set[str]:
    names = (path.name for path in Path(settings.FILES_DIR).glob("??/*"))
    return {name for name in names if re.fullmatch("[0-9a-f]{64}", name)}


def problem_with(sha256: str) -> str:
    """Empty if the file is whole."""
    try:
        with files.path_of(sha256).open("rb") as file:
            return "" if hashlib.file_digest(file, "sha256").hexdigest() == sha256 else "damaged"
    except FileNotFoundError:
        return "missing"
    except OSError:
        return "unreadable"
