"""Limits on the files that users bring, and a place to keep one between its preview and its import."""

import io
import secrets
import zipfile
from pathlib import Path

from django.core.cache import cache
from django.http import HttpRequest

from stations.errors import Refused

MB = 1024 * 1024
MAX_UPLOAD_BYTES = 30 * MB
MAX_UNPACKED_BYTES = 150 * MB
KEPT_SECONDS = 3600
OLD_OFFICE_SIGNATURE = b"\xd0\xcf\x11\xe0"


def _check_size(size: int) -> None:
    if size > MAX_UPLOAD_BYTES:
        raise Refused(f"Файл слишком велик: {size / MB:.0f} МБ, а допустимо до {MAX_UPLOAD_BYTES // MB} МБ.")
    if not size:
        raise Refused("Файл пуст.")


def read_path(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_UPLOAD_BYTES + 1)
        _check_size(max(len(data), path.stat().st_size))
    except FileNotFoundError:
        raise Refused(f"Файл {path} не найден.") from None
    except OSError as error:
        raise Refused(f"Не удалось прочитать {path}: {error.strerror}.") from None
    return data


def read_upload(request: HttpRequest) -> bytes:
    upload = request.FILES.get("file")
    if upload is None:
        raise Refused("Выберите файл.")
    _check_size(upload.size or 0)
    return upload.read()


def check_archive(data: bytes) -> None:
    """Refuse a damaged XLSX or DOCX, or one that unpacks to too much, before anything parses it."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(entry.file_size for entry in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise Refused("Файл поврежден: его не удается распаковать.") from None
    if unpacked > MAX_UNPACKED_BYTES:
        raise Refused(f"В распакованном виде файл больше допустимых {MAX_UNPACKED_BYTES // MB} МБ.")


def upload_for_preview(request: HttpRequest) -> tuple[bytes, str]:
    """The uploaded file and a token for it; or, when the form sends that token back, the same file again."""
    if token := request.POST.get("token", ""):
        data = (
            cache.get(f"upload:{request.user.pk}:{token}") if token.isalnum() and len(token) == 32 else None
        )
        if data is None:
            raise Refused("Загруженный файл хранится один час. Загрузите его снова.")
        return data, token
    data, token = read_upload(request), secrets.token_hex(16)
    cache.set(f"upload:{request.user.pk}:{token}", data, KEPT_SECONDS)
    return data, token
