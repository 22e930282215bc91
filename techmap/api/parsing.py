"""Request bodies. What no database or view should meet is refused here, once."""

import json
import re
from typing import IO, Any

from django.conf import settings
from rest_framework.parsers import BaseParser

from techmap.api.errors import Invalid, TooLarge, Unreadable
from techmap.calculators.reading import MAX_BYTES, read_json

MAX_DEPTH = 10
MAX_NUMBER = 10**15
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_TOO_DEEP = "Списки и объекты JSON вложены слишком глубоко."


def screen(value: Any, path: str = "", depth: int = 0) -> None:
    if depth > MAX_DEPTH:
        raise Unreadable(_TOO_DEEP)
    match value:
        case str() if _UNSTORABLE.search(value):
            raise Invalid([(path, "В тексте есть нулевой байт или непарный суррогат Юникода.")])
        case int() | float() if not abs(value) < MAX_NUMBER:  # NaN fails every comparison
            raise Invalid([(path, "Нужно конечное число не длиннее 15 цифр.")])
        case list():
            for index, inner in enumerate(value):
                screen(inner, f"{path}[{index}]", depth + 1)
        case dict():
            for key, inner in value.items():
                screen(key, path)
                screen(inner, f"{path}.{key}" if path else key, depth + 1)


class JSONParser(BaseParser):
    """One JSON object."""

    media_type = "application/json"
    max_bytes = settings.DATA_UPLOAD_MAX_MEMORY_SIZE

    def parse(self, stream: IO[bytes], media_type: Any = None, parser_context: Any = None) -> dict[str, Any]:
        data = stream.read(self.max_bytes + 1)
        if len(data) > self.max_bytes:
            raise TooLarge(f"Запрос больше допустимых {self.max_bytes // 2**20} МБ.")
        screen(body := self.load(data))
        return body

    def load(self, data: bytes) -> dict[str, Any]:
        try:
            body = json.loads(data)
        except json.JSONDecodeError as error:
            raise Unreadable(f"Ошибка в JSON, строка {error.lineno}, знак {error.colno}.") from None
        except UnicodeDecodeError:
            raise Unreadable("Тело запроса должно быть в кодировке UTF-8.") from None
        except ValueError:
            raise Unreadable("В JSON есть слишком длинное число.") from None
        except RecursionError:
            raise Unreadable(_TOO_DEEP) from None
        if not isinstance(body, dict):
            raise Unreadable('Нужен один объект JSON вида {"ключ": значение}.')
        return body


class ExactJSONParser(JSONParser):
    """For calculators, which take every number exactly as it was written."""

    max_bytes = MAX_BYTES

    def load(self, data: bytes) -> dict[str, Any]:
        return read_json(data)
