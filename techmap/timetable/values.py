"""Typed values out of parsed JSON, each of which knows its key's path."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NoReturn, TypeVar

MAX_NAME = 100

T = TypeVar("T")


class TimetableError(ValueError):
    """``path`` names the key, as ``trains[3].stops.Уречье``; it is empty for the file as a whole."""

    def __init__(self, path: str, message: str) -> None:
        super().__init__(path, message)
        self.path, self.message = path, message

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


@dataclass(frozen=True)
class Value:
    data: object
    path: str = ""

    def refuse(self, message: str) -> NoReturn:
        raise TimetableError(self.path, message)

    def __getitem__(self, key: str) -> Value:
        """An absent key reads as null."""
        shown = key[:MAX_NAME].encode(errors="replace").decode()
        return Value(self._object().get(key), f"{self.path}.{shown}" if self.path else shown)

    def expect(self, required: str, optional: str = "") -> None:
        """An object with these keys, which are separated by spaces, and no others."""
        known = [*required.split(), *optional.split()]
        for key in self._object():
            if key not in known:
                close = get_close_matches(key[:MAX_NAME], known, n=1)
                hint = f"возможно, имеется в виду «{close[0]}»" if close else f"допустимы {', '.join(known)}"
                self[key].refuse(f"неизвестный ключ; {hint}")
        for key in required.split():
            if key not in self._object():
                self[key].refuse("не указан обязательный ключ")

    def optional(self, read: Callable[..., T], *limits: object) -> T | None:
        return None if self.data is None else read(self, *limits)

    def members(self, most: int) -> dict[str, Value]:
        keys = {} if self.data is None else self._object()
        if len(keys) > most:
            self.refuse(f"число ключей должно быть не более {most}")
        return {key: self[key] for key in keys}

    def items(self, least: int, most: int) -> list[Value]:
        if self.data is None and not least:
            return []
        if not isinstance(self.data, list | tuple):
            self.refuse("ожидается список")
        if not least <= len(self.data) <= most:
            wanted = f"равно {least}" if least == most else f"от {least} до {most}"
            self.refuse(f"число элементов должно быть {wanted}, указано {len(self.data)}")
        return [Value(item, f"{self.path}[{index}]") for index, item in enumerate(self.data)]

    def number(self, least: int, most: int) -> float:
        if isinstance(self.data, bool) or not isinstance(self.data, int | float):
            self.refuse("ожидается число")
        if not least <= self.data <= most:  # NaN fails too
            self.refuse(f"ожидается число от {least} до {most}")
        return self.data

    def whole(self, least: int, most: int) -> int:
        number = self.number(least, most)
        if number != int(number):
            self.refuse("ожидается целое число")
        return int(number)

    def flag(self) -> bool:
        if self.data is not None and not isinstance(self.data, bool):
            self.refuse("ожидается true или false")
        return bool(self.data)

    def text(self) -> str:
        if not isinstance(self.data, str) or not self.data.strip():
            self.refuse("ожидается непустая строка")
        if len(self.data) > MAX_NAME:
            self.refuse(f"строка длиннее {MAX_NAME} знаков")
        if not self.data.replace("\N{NO-BREAK SPACE}", " ").isprintable():
            self.refuse("строка содержит непечатаемые знаки")
        return self.data

    def choice(self, *options: T) -> T:
        if self.data not in options:
            self.refuse("ожидается " + " или ".join(f"«{option}»" for option in options))
        return next(option for option in options if option == self.data)

    def _object(self) -> dict[str, object]:
        if not isinstance(self.data, dict) or not all(isinstance(key, str) for key in self.data):
            self.refuse("ожидается объект JSON с ключами и значениями")
        return self.data
