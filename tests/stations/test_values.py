from datetime import date, datetime, time
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from stations.esr import parse_esr
from stations.text import plural, sort_key
from stations.values import as_text, parse_date, parse_number, parse_time


# Real codes: the first pass, the second pass, and a remainder of 10 twice.
@pytest.mark.parametrize("code", ["140210", "150000", "135349", "135415", "133400", "138550"])
def test_only_the_right_check_digit_passes(code):
    assert parse_esr(code) == code
    for digit in set("0123456789") - {code[5]}:
        with pytest.raises(ValidationError, match=f"она равна {code[5]}"):
            parse_esr(code[:5] + digit)


@pytest.mark.parametrize(
    "cell", [149003, 149003.0, "149003.0", "149003 .", "149 003", "'149003", '="149003"']
)
def test_a_code_survives_a_spreadsheet(cell):
    assert parse_esr(cell) == "149003"


def test_a_lost_leading_zero_is_restored_but_no_check_digit_is_invented():
    assert parse_esr(60001) == "060001"  # 6 × 2 mod 11 = 1
    with pytest.raises(ValidationError, match="шести цифр"):
        parse_esr("14900")


@pytest.mark.parametrize(
    "typed",
    [
        "1250,5",
        "1250.5",
        "1 250,5",
        "1\xa0250,5 м",
        "1,250.5",
        "1.250,5",
        "1250,5м.",
        "1250,5 метров",
        1250.5,
    ],
)
def test_spellings_of_a_number(typed):
    assert parse_number(typed, "м") == Decimal("1250.5")


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("много", "Нужно число"),
        ("NaN", "Нужно число"),
        ("12 5", "Нужно число"),
        ("2 км", "в единицах «м»"),
        ("1.250", "двояко"),
        ("1,5", "целое"),
        ("1e999", "слишком велико"),
    ],
)
def test_a_doubtful_number_is_refused(typed, cause):
    with pytest.raises(ValidationError, match=cause):
        parse_number(typed, "м", whole=True)


@pytest.mark.parametrize(
    "typed",
    [
        *(
            "25.03.2027",
            "25.3.27",
            "2027-03-25",
            "2027-03-25T00:00:00",
            "25/03/2027",
            "3/25/2027",
            "20270325",
        ),
        *("25 марта 2027 г.", "«25» марта 2027 года", "25-Mar-27", "March 25, 2027", "25.03.2027 0:00"),
        46471,  # 46388 is 1 January 2027 in Excel
        datetime(2027, 3, 25),
    ],
)
def test_spellings_of_a_date(typed):
    assert parse_date(typed) == date(2027, 3, 25)


@pytest.mark.parametrize(
    ("typed", "cause"), [("31.02.2027", "существующая"), ("март", "существующая"), ("01/02/2027", "двояко")]
)
def test_a_doubtful_date_is_refused(typed, cause):
    with pytest.raises(ValidationError, match=cause):
        parse_date(typed)


@pytest.mark.parametrize("typed", ["9:30", "09.30", "9-30", "09:30:00", 9.3, time(9, 30)])
def test_spellings_of_a_time(typed):
    assert parse_time(typed) == time(9, 30)


def test_text_that_a_spreadsheet_took_for_a_number_or_date_reads_as_typed():
    assert [as_text(cell) for cell in (1.3, 3.0, datetime(2026, 10, 15))] == ["1,3", "3", "15.10.2026"]


def test_names_sort_as_people_expect():
    names = ["путь 10", "Жлобин", "Ёлка", "Путь 2", "Езерище"]
    assert sorted(names, key=sort_key) == ["Езерище", "Ёлка", "Жлобин", "Путь 2", "путь 10"]


def test_plurals():
    said = [plural(count, "путь", "пути", "путей") for count in (1, 3, 11, 12, 21)]
    assert said == ["1 путь", "3 пути", "11 путей", "12 путей", "21 путь"]
