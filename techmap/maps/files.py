"""Stored files, named by their SHA-256. A file is whole on disk before any record points to it."""

import hashlib
from pathlib import Path

from django.conf import settings

from stations.errors import Refused
from techmap.atomic import whole_file


class DamagedFile(Refused):
    code = "damaged_file"
    status = 503


def path_of(sha256: str) -> Path:
    return Path(settings.FILES_DIR) / sha256[:2] / sha256


def store(data: bytes) -> str:
    sha256 = hashlib.sha256(data).hexdigest()
    path = path_of(sha256)
    if not path.is_file() or path.read_bytes() != data:
        with whole_file(path, parents=True) as file:
            file.write(data)
    return sha256


def load(sha256: str) -> bytes:
    advice = "Попросите администратора восстановить его из резервной копии."
    try:
        data = path_of(sha256).read_bytes()
    except FileNotFoundError:
        raise DamagedFile(f"Файла {sha256} нет в хранилище. {advice}") from None
    if hashlib.sha256(data).hexdigest() != sha256:
        raise DamagedFile(f"Файл {sha256} поврежден. {advice}")
    return data
