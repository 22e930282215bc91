"""The archive: a ZIP of a manifest, a file of JSON lines for each table, and the stored files."""

from __future__ import annotations

import hashlib
import json
import re
import shutil
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from stations.errors import Refused
from techmap.formats import DamagedData, Format, LaterFormat

PRODUCT = "techmap"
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
    """The lists have no defaults: a manifest that lacked one would restore as a smaller site."""

    release: str
    created_at: str
    migrations: list[str]  # "app.name"
    tables: list[Table]
    files: list[str]  # a stored file's name is its SHA-256
    lost: list[str]  # a sentence about each file that could not be saved

    @property
    def hashes(self) -> dict[str, str]:
        return {t.member: t.sha256 for t in self.tables} | {_file_member(name): name for name in self.files}

    @property
    def summary(self) -> str:
        return f"Записей: {sum(table.rows for table in self.tables)}, файлов: {len(self.files)}."


MANIFEST_FORMAT = Format("опись архива", Manifest)


def _table_member(label: str) -> str:
    return f"tables/{label}.jsonl"


def _file_member(sha256: str) -> str:
    return f"files/{sha256}"


class Writer:
    """Fills ``manifest`` as it goes, and writes it last, if the ``with`` block succeeds."""

    def __init__(self, file: BinaryIO, manifest: Manifest) -> None:
        self.manifest = manifest
        self._zip = ZipFile(file, "w", ZIP_DEFLATED)

    def __enter__(self) -> Writer:
        return self

    def __exit__(self, failure: type[BaseException] | None, *details: object) -> None:
        if failure:
            with suppress(OSError):  # on a full disk closing fails too, and would hide the first error
                self._zip.close()
            return
        content = {"product": PRODUCT, **MANIFEST_FORMAT.dump(self.manifest)}
        with self._zip:
            self._zip.writestr(MANIFEST, json.dumps(content, ensure_ascii=False, indent=1))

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
        if not isinstance(content, dict) or content.get("product") != PRODUCT:
            raise _foreign(self.path)
        try:
            return MANIFEST_FORMAT.load(content)
        except LaterFormat:
            raise too_new(self.path, content.get("release", "?")) from None
        except DamagedData:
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
