from datetime import date
from io import BytesIO

import pytest
from django.utils import timezone
from icalendar import Calendar
from openpyxl import load_workbook

from stations.models import Division, Grant
from techmap.accounts.models import User
from techmap.planning import exports
from techmap.planning.models import Item
from tests.document.readback import docx_part, find, page_texts, squeezed, word_text
from tests.planning.planned import planned

FORMULA = '=1+1; <b>"ворота"</b>, \\n & путь'


@pytest.fixture
def get(db, signed_in, monkeypatch):
    monkeypatch.setattr(timezone, "localdate", lambda *args: date(2028, 2, 29))
    user = User.objects.create_user("service", full_name="Инженер службы")
    Grant.objects.create(user=user, role="service")
    planned("Ясень", date(2028, 2, 19), "Могилевское", responsible=user)
    planned("Береза", date(2028, 6, 15), code="order", text=FORMULA, scheduled_on=date(2028, 3, 31))
    planned("=Ольха", date(2028, 12, 31), None, "facts_changed", "Длина пути").reasons.update(
        sections=[{"key": "tracks", "number": "1.3", "title": "Путевое развитие"}],
        deadline=date(2028, 3, 1),
        moved_to=date(2028, 12, 31),
        moved_because="Ремонт.",
    )
    client = signed_in("service")
    return lambda kind, **filters: client.get(f"/plan/plan.{kind}", filters)


def events(response):
    return Calendar.from_ical(response.getvalue()).walk("VEVENT")


def test_the_spreadsheet_has_dates_as_dates_and_text_as_text(get):
    sheet = load_workbook(BytesIO(get("xlsx").getvalue())).active
    _, late, ordered, moved = sheet.values
    assert (late[1], late[2], late[4].date(), late[5], late[6]) == (
        "Ясень",
        "Могилевское",
        date(2028, 2, 19),
        10,
        "Инженер службы",
    )
    assert (ordered[3].date(), ordered[4].date(), ordered[5]) == (date(2028, 3, 31), date(2028, 6, 15), None)
    assert ordered[7] == f"Указание службы перевозок: {FORMULA}"
    assert moved[7] == "Длина пути (затрагивает: 1.3; срок перенесен с 01.03.2028: Ремонт)"
    assert (sheet["B4"].value, sheet["B4"].data_type) == ("=Ольха", "s")


def test_the_word_file_has_a_table_for_each_division(get):
    body = docx_part(get("docx").getvalue())
    assert len(find(body, "//w:tbl")) == 3
    text = squeezed(word_text(body))
    for expected in ("В плане 3 карты, из них просрочено: 1.", "Отделение не указано", "<b>"):
        assert squeezed(expected) in text


def test_the_pdf_follows_the_filters_and_names_them(get):
    (page,) = page_texts(
        get("pdf", division=Division.objects.get(name="Минское").pk, month="2028-03").getvalue()
    )
    assert squeezed("Отбор: отделение – Минское; месяц – март 2028.") in squeezed(page)
    assert "Береза" in page
    assert "Ясень" not in page


def test_a_pdf_too_long_is_refused_with_a_way_out(get, monkeypatch):
    monkeypatch.setattr(exports, "MAX_PDF_ITEMS", 2)
    response = get("pdf")
    assert response.status_code == 400
    assert "а отобрано 3. Выберите отделение" in response.text


def test_the_calendar_has_whole_days_and_keeps_its_uids_when_dates_move(get):
    response = get("ics")
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    late, ordered, moved = before = events(response)
    assert (ordered.start, ordered.end) == (date(2028, 3, 31), date(2028, 4, 1))
    assert moved.end == date(2029, 1, 1)
    assert "Ответственный: Инженер службы" in late["description"]
    assert '=1+1; <b>"ворота"</b>,' in ordered["description"]
    assert late["url"] == f"http://testserver/stations/{Item.objects.first().station.esr}/plan/"

    Item.objects.filter(station__name="Ясень").update(due=date(2030, 1, 1))
    uids = {str(event["summary"]): str(event["uid"]) for event in before}
    assert {str(event["summary"]): str(event["uid"]) for event in events(get("ics"))} == uids
    assert len(set(uids.values())) == 3


def test_an_empty_selection_still_exports(get):
    assert load_workbook(BytesIO(get("xlsx", reason="expiry").getvalue())).active.max_row == 1
    assert "0карт" in squeezed(word_text(docx_part(get("docx", reason="expiry").getvalue())))
    assert events(get("ics", reason="expiry")) == []


def test_a_wrong_format_or_filter_is_named(get):
    assert get("html").status_code == 404
    response = get("xlsx", month="2020-01")
    assert response.status_code == 400
    assert "«Месяц»" in response.text


def test_a_file_holds_only_what_the_user_may_see(get, signed_in):
    user = User.objects.create_user("reviewer")
    Grant.objects.create(user=user, role="reviewer", division=Division.objects.get(name="Минское"))
    (event,) = events(signed_in("reviewer").get("/plan/plan.ics"))
    assert event["summary"] == "Техкарта станции Береза"
