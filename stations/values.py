"""The one parser of numbers, dates and times for forms, pasted ranges and imported files."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from django.core.exceptions import ValidationError

from stations.text import fold, quoted, show_date, show_number, tidy

_NUMBER = re.compile(r"(?P<digits>[+-]?[0-9 '’.,]*[0-9](?:[eE][+-]?[0-9]{1,4})?)\.? ?(?P<unit>[^0-9]*|м[23])")
_UNIT_SPELLINGS = {
    "м": ("m", "метр"),
    "км": ("km", "километр"),
    "мин": ("min", "минут"),
    "ч": ("h", "час"),
    "т": ("t", "тонн"),
    "м²": ("м2", "кв м"),
    "м³": ("м3", "куб м"),
    "ваг.": ("вагон",),
    "усл. ваг.": ("ваг", "вагон"),
    "чел.": ("человек",),
    "": ("шт", "ед"),
}
_MONTHS = (
    ("янв", "jan"), ("фев", "feb"), ("мар", "mar"), ("апр", "apr"), ("май", "мая", "may"), ("июн", "jun"),
    ("июл", "jul"), ("авг", "aug"), ("сен", "sep"), ("окт", "oct"), ("ноя", "nov"), ("дек", "dec"),
)  # fmt: skip
_TOO_LARGE = 10**15
_SPREADSHEET_EPOCH = date(1899, 12, 30)


def as_text(value: object) -> str:
    """A cell as its author sees it. A spreadsheet turns «1,3» and «15.10.2026» into a number and a date."""
    match value:
        case float() if abs(value) < _TOO_LARGE:
            return show_number(value)
        case datetime() if value.time() != time():
            return f"{value:%d.%m.%Y %H:%M}"
        case date():
            return show_date(value)
        case time():
            return f"{value:%H:%M}"
    return tidy(str(value))


def parse_number(value: object, unit: str = "", *, whole: bool = False) -> Decimal:
    """Take a decimal comma or point, grouped digits, and the expected unit after the number."""
    match = _NUMBER.fullmatch(tidy(str(value)).replace("−", "-"))
    if not match or isinstance(value, bool):
        raise ValidationError(f"Нужно число, а указано {quoted(value)}.")
    if match["unit"] and not _is_unit(match["unit"], unit):
        expected = f" в единицах «{unit}»" if unit else ""
        raise ValidationError(f"Нужно число{expected}, а указано {quoted(value)}.")
    digits = match["digits"]
    if re.fullmatch(r"[+-]?[0-9]{1,3}([ '’][0-9]{3})+([.,][0-9]+)?", digits):
        digits = re.sub("[ '’]", "", digits)
    elif grouped := re.fullmatch(r"[+-]?[0-9]{1,3}([.,])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?", digits):
        if grouped[2] or grouped[3]:
            digits = digits.replace(grouped[1], "")
        elif whole and isinstance(value, str):
            raise ValidationError(
                f"Запись {quoted(value)} можно понять двояко: запишите число без разделителя тысяч."
            )
    try:
        number = Decimal(digits.replace(",", "."))
    except ArithmeticError:
        raise ValidationError(f"Нужно число, а указано {quoted(value)}.") from None
    if abs(number) >= _TOO_LARGE:
        raise ValidationError(f"Число {quoted(value)} слишком велико.")
    if whole and number != number.to_integral_value():
        raise ValidationError(f"Нужно целое число, а указано {quoted(value)}.")
    return number


def _is_unit(written: str, unit: str) -> bool:
    written = fold(written)
    return bool(written) and any(
        written == spelling or (len(spelling) > 2 and written.startswith(spelling))
        for spelling in (fold(unit), *_UNIT_SPELLINGS.get(unit, ()))
    )


def parse_date(value: object) -> date:
    """Day first, ISO, with the month in words, or a spreadsheet's day number."""
    if isinstance(value, date):
        value = f"{value.day}.{value.month}.{value.year:04}"
    text = re.sub(r",?[ T]\d{1,2}:\d\d.*$", "", tidy(str(value))).casefold()
    text = re.sub(r" ?(г|года?)\.?$", "", text)
    if re.fullmatch(r"[2-7]\d{4}([.,]0+)?", text):
        return _SPREADSHEET_EPOCH + timedelta(days=int(text[:5]))
    if slashed := re.fullmatch(r"([0-9]{1,2})/([0-9]{1,2})/([0-9]{2,4})", text):
        # An English spreadsheet puts the month first; only a day past the 12th tells which is meant.
        low, high = sorted(map(int, slashed.group(1, 2)))
        if 0 < low < high <= 12:
            raise ValidationError(f"Дату {quoted(value)} можно понять двояко: запишите ее в виде 21.12.2026.")
        text = f"{high}.{low}.{slashed[3]}"
    compact = re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text)
    parts = list(compact.groups()) if compact else re.findall(r"\d+|[^\W\d]+", text)
    try:
        day, month, year = reversed(parts) if parts[0].isdigit() and len(parts[0]) == 4 else parts
        if not day.isdigit():
            day, month = month, day
        if not month.isdigit():
            month = str(next(n for n, names in enumerate(_MONTHS, 1) if month.startswith(names)))
        parsed = date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
        if 1900 <= parsed.year <= 2200:
            return parsed
    except (ValueError, IndexError, StopIteration, OverflowError):
        pass
    raise ValidationError(f"Нужна существующая дата вида 21.12.2026, а указано {quoted(value)}.")


def parse_time(value: object) -> time:
    """«0.30», «0:30» and «00-30» are all half past midnight."""
    if isinstance(value, datetime | time):
        return time(value.hour, value.minute)
    # A spreadsheet keeps «9.30» as the number 9.3.
    text = f"{value:.2f}" if isinstance(value, float | int) else tidy(str(value))
    match = re.fullmatch(r"([01]?[0-9]|2[0-3]|24(?=.00)) ?[.:,-] ?([0-5][0-9])(?::00)?", text)
    if not match:
        raise ValidationError(f"Нужно время вида 9:05, а указано {quoted(value)}.")
    return time(int(match[1]) % 24, int(match[2]))


def parse_flag(value: object) -> bool:
    text = str(value).strip()
    if text == "+" or fold(text) in ("да", "есть", "yes", "true", "истина", "1", "y"):
        return True
    if fold(text) in ("нет", "no", "false", "ложь", "0", "n"):
        return False
    raise ValidationError(f"Нужно «да» или «нет», а указано {quoted(value)}.")
