"""Small helpers that the pages of every app use."""

import io
import json
import re
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import FileResponse, HttpRequest

from stations.errors import Refused
from stations.text import tidy


def json_body(request: HttpRequest, **expected: type) -> dict[str, Any]:
    """The request's JSON object, which must have these keys with values of these types."""
    try:
        body = json.loads(request.body)
    except (ValueError, RecursionError):
        raise Refused("Тело запроса не является JSON.") from None
    for key, kind in expected.items():
        if not isinstance(body, dict) or not isinstance(body.get(key), kind):
            raise Refused(f"В запросе нет поля «{key}» или оно неверного типа.")
    return body


def safe_filename(name: str) -> str:
    stem, _, extension = re.sub(r'[\\/:*?"<>|]', " ", name).rpartition(".")
    return f"{tidy(stem)[:100]}.{extension}"


def download(data: bytes, filename: str) -> FileResponse:
    return FileResponse(io.BytesIO(data), as_attachment=True, filename=safe_filename(filename))


def page_of(request: HttpRequest, items: Any, size: int = 50) -> Page:
    return Paginator(items, size).get_page(request.GET.get("page"))
