"""ЕСР station codes: five digits and a check digit."""

import re

from django.core.exceptions import ValidationError

from stations.text import quoted, tidy


def check_digit(first_five: str) -> str:
    for first_weight in (1, 3):
        remainder = sum(int(digit) * weight for weight, digit in enumerate(first_five, first_weight)) % 11
        if remainder < 10:
            return str(remainder)
    return "0"


def validate_esr(code: str) -> None:
    if not re.fullmatch("[0-9]{6}", code):
        raise ValidationError(f"Код ЕСР состоит из шести цифр, а указано {quoted(code)}.")
    expected = check_digit(code[:5])
    if code[5] != expected:
        raise ValidationError(
            f"В коде ЕСР {code} не сходится контрольная цифра: для {code[:5]} она равна {expected}."
        )


def parse_esr(value: object) -> str:
    """Read a code as files hold it: «149003 .», «149003.0», or with its leading zero lost."""
    code = re.sub(r"[.,]0*$", "", tidy(str(value)).replace(" ", "").strip("'=\""))
    if re.fullmatch("[0-9]{5}", code) and check_digit("0" + code[:4]) == code[4]:
        code = "0" + code
    validate_esr(code)
    return code
