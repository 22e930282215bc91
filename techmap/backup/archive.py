"""The archive: a ZIP of a manifest, a file of JSON lines for each table, and the stored files."""

from __future__ import annotations

import hashlib
import json
import os
import re
import shutil
import tempfile
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from stations.errors import Refused

PRODUCT = "techmap"
FORMAT = 1
MANIFEST = "manifest.json"
_MEMBER = re.compile(r"manifest\.json|tables/\w+\.\w+\.jsonl|files/[0-9a-f]{64}", re.ASCII)
#: What ``zipfile`` raises, depending on which bytes are wrong.
_UNREADABLE = (BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError)


@dataclass(frozen=True)
class Table:
    label: str
    columns: list[str]
    rows: int
    last_id: int  # the highest id ever given out, or 0
    sha256: str

    @property
    def member(self) -> str:
        return _table_member(self.label)


@dataclass
class Manifest:
    release: str
    created_at: str
    migrations: list[str] = field(default_factory=list)  # "app.name"
    tables: list[Table] = field(default_factory=list)
    files: list[str] = field(default_factory=list)  # a stored file's name is its SHA-256
    lost: list[str] = field(default_factory=list)  # a sentence about each file that could not be saved

    @property
    def hashes(self) -> dict[str, str]:
        return {t.member: t.sha256 for t in self.tables} | {_file_member(name): name for name in self.files}

    @property
    def summary(self) -> str:
        return f"Записей: {sum(table.rows for table in self.tables)}, файлов: {len(self.files)}."


def _table_member(label: str) -> str:
    return f"tables/{label}.jsonl"


def _file_member(sha256: str) -> str:
    return f"files/{sha256}"


class Writer:
    """Writes to a hidden file that only its owner can read. ``publish`` gives it its name."""

    def __init__(self, folder: Path, manifest: Manifest) -> None:
        self.manifest = manifest
        descriptor, name = tempfile.mkstemp(prefix=".techmap-", suffix=".part", dir=folder)
        self._draft = Path(name)
        self._file = os.fdopen(descriptor, "wb")
        self._zip = ZipFile(self._file, "w", ZIP_DEFLATED)

    def __enter__(self) -> Writer:
        return self

    def __exit__(self, *exception: object) -> None:
        for close in (self._zip.close, self._file.close):
            with suppress(OSError):  # a full disk has been reported once already
                close()
        self._draft.unlink(missing_ok=True)

    def add_table(self, label: str, columns: list[str], lines: Iterable[bytes], last_id: int) -> None:
        digest, rows = hashlib.sha256(), 0
        with self._zip.open(_table_member(label), "w", force_zip64=True) as member:
            for line in lines:
                member.write(line)
                digest.update(line)
                rows += 1
        self.manifest.tables.append(Table(label, columns, rows, last_id, digest.hexdigest()))

    def add_file(self, path: Path) -> None:
        with path.open("rb") as source, self._zip.open(_file_member(path.name), "w") as member:
            shutil.copyfileobj(source, member)
        self.manifest.files.append(path.name)

    def publish(self, path: Path) -> None:
        content = {"product": PRODUCT, "format": FORMAT, **asdict(self.manifest)}
        self._zip.writestr(MANIFEST, json.dumps(content, ensure_ascii=False, indent=1))
        self._zip.close()
        self._file.flush()
        os.fsync(self._file.fileno())
        self._file.close()
        self._draft.replace(path)


class Reader:
    def __init__(self, path: Path, source: ZipFile) -> None:
        self.path = path
        self._zip = source
        self.manifest = self._read_manifest()

    def verify(self) -> None:
        """Read all of it. Members are never unpacked by name, yet one that we would not write is refused."""
        names, hashes = Counter(self._zip.namelist()), self.manifest.hashes
        for name, count in names.items():
            if not _MEMBER.fullmatch(name) or count > 1 or (name not in hashes and name != MANIFEST):
                raise self._damaged(f"в нем посторонний файл {name!r}")
        for name, expected in hashes.items():
            if name not in names:
                raise self._damaged(f"в нем нет файла {name}")
            with self._reading(name), self._zip.open(name) as member:
                found = hashlib.file_digest(member, "sha256").hexdigest()  # type: ignore[call-overload]
            if found != expected:
                raise self._damaged(f"не совпадает контрольная сумма файла {name}")

    def lines(self, table: Table) -> Iterator[bytes]:
        with self._reading(table.member), self._zip.open(table.member) as member:
            yield from member

    def file(self, sha256: str) -> bytes:
        with self._reading(name := _file_member(sha256)):
            return self._zip.read(name)

    def _read_manifest(self) -> Manifest:
        content: Any = None
        if MANIFEST in self._zip.namelist():
            with self._reading(MANIFEST):
                content = json.loads(self._zip.read(MANIFEST))
        if not isinstance(content, dict) or content.pop("product", None) != PRODUCT:
            raise _foreign(self.path)
        try:
            if content.pop("format") > FORMAT:
                raise too_new(self.path, content.get("release", "?"))
            content["tables"] = [Table(**table) for table in content["tables"]]
            return Manifest(**content)
        except (KeyError, TypeError):
            raise self._damaged(f"опись {MANIFEST} составлена неверно") from None

    @contextmanager
    def _reading(self, name: str) -> Iterator[None]:
        try:
            yield
        except _UNREADABLE as error:
            raise self._damaged(f"не читается файл {name}") from error

    def _damaged(self, cause: str) -> Refused:
        return Refused(f"Архив {self.path} поврежден: {cause}. Возьмите другую копию.")


@contextmanager
def opened(path: Path) -> Iterator[Reader]:
    try:
        file = path.open("rb")
    except FileNotFoundError:
        raise Refused(f"Файл {path} не найден.") from None
    except OSError as error:
        raise Refused(f"Не удалось прочитать {path}: {error.strerror}.") from error
    with file:
        try:
            source = ZipFile(file)
        except _UNREADABLE as error:
            if not file.seekable() or file.seek(0) or file.read(2) != b"PK":
                raise _foreign(path) from error
            raise Refused(f"Архив {path} поврежден или скопирован не до конца.") from error
        with source:
            yield Reader(path, source)


def _foreign(path: Path) -> Refused:
    return Refused(f"Файл {path} не является резервной копией, созданной командой techmap backup.")


def too_new(path: Path, release: str) -> Refused:
    return Refused(f"Архив {path} создан более новой версией программы ({release}). Обновите программу.")
