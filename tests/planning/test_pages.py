import re
from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from lxml import html

from stations.access import SYSTEM
from stations.models import Division, Grant
from stations.text import show_date
from techmap.accounts.models import User
from techmap.maps.actions.approval import register_paper_edition
from techmap.planning import refresh, reminders
from techmap.planning.models import Check, Item, Order, Periods
from tests.maps.life import approve, change
from tests.planning.planned import planned

ITEM = "/stations/149003/plan/"


def texts(response, path):
    return [" ".join(node.text_content().split()) for node in html.fromstring(response.text).xpath(path)]


def listed(response):
    return texts(response, "//table[@id='items']//td[1]/a")


def error_at(response, field):
    assert response.status_code == 400
    (message,) = texts(response, f"//*[@id='id_{field}_error']")
    return message


def ahead(days):
    return timezone.localdate() + timedelta(days=days)


@pytest.fixture
def service(db, signed_in, monkeypatch):
    """A client of the traffic service, on 29 February, over a plan with an item at each edge of a month."""
    monkeypatch.setattr(timezone, "localdate", lambda *args: date(2028, 2, 29))
    user = User.objects.create_user("service")
    Grant.objects.create(user=user, role="service")
    planned("Вчерашняя", date(2028, 2, 28), code="expiry")
    planned("Сегодняшняя", date(2028, 2, 29), "Могилевское", responsible=user)
    planned("Отставшая", date(2028, 9, 1), scheduled_on=date(2028, 1, 31))
    planned("Мартовская", date(2028, 3, 1), scheduled_on=date(2028, 5, 31))
    planned("Январская", date(2029, 1, 31), None)
    planned("Дальняя", date(2029, 2, 1))
    planned("Закрытая", date(2028, 1, 1), closed_on=date(2028, 1, 1))
    return signed_in("service")


def test_the_overdue_come_first_and_then_the_order_of_work(service):
    expected = ["Вчерашняя", "Отставшая", "Сегодняшняя", "Мартовская", "Январская", "Дальняя"]
    response = service.get("/plan/")
    assert listed(response) == expected
    assert texts(response, "//*[contains(@class, 'plan-overdue')]//*[@class='badge bad']") == [
        "просрочено на 1 день"
    ]


def test_each_item_is_counted_in_one_month_of_its_division(service):
    response = service.get("/plan/")
    rows = html.fromstring(response.text).xpath("//table[contains(@class, 'plan-load')]//tr[td]")
    assert {row[0].text: "".join(cell.text_content() or "." for cell in row[1:]) for row in rows} == {
        "Минское": "111..........14",
        "Могилевское": ".1............1",
        "Отделение не указано": "............1.1",
        "Всего": "121.........116",
    }
    assert texts(response, "//*[@class='plan-reasons']//strong") == list("5100000")
    geometry = html.fromstring(response.text).xpath(
        "//svg//@*[name()='y' or name()='width' or name()='height']"
    )
    assert {"112", "56", "100%", "20%"} <= set(geometry)
    assert all(re.fullmatch(r"\d+%?", value) for value in geometry)


def test_filters(service):
    def found(**filters):
        return listed(service.get("/plan/", filters))

    minsk = Division.objects.get(name="Минское").pk
    assert found(month="overdue") == found(reason="expiry") == ["Вчерашняя"]
    assert found(month="2028-02") == ["Отставшая", "Сегодняшняя"]
    assert found(month="2028-02", division=minsk) == ["Отставшая"]
    assert found(month="later") == ["Дальняя"]
    assert found(responsible=User.objects.get().pk) == ["Сегодняшняя"]
    assert found(responsible="none", month="2028-02") == ["Отставшая"]


def test_a_filter_that_is_not_offered_is_marked_and_narrows_nothing(service):
    response = service.get("/plan/", {"month": "13", "division": "9" * 30, "responsible": "\0", "page": "x"})
    assert len(listed(response)) == 6
    assert len(texts(response, "//*[@class='error-text']")) == 3


def test_more_stations_take_more_pages_and_no_more_queries(service):
    def queries():
        reminders.make(date(2028, 2, 29))
        with CaptureQueriesContext(connection) as captured:
            for path in ("/plan/", "/", "/plan/reminders/", "/plan/plan.xlsx"):
                assert service.get(path).status_code == 200
        return len(captured)

    few = queries()
    for number in range(50):
        planned(f"Станция {number}", date(2028, 1, 1), "Гомельское", responsible=User.objects.get())
    assert queries() == few
    assert len(listed(service.get("/plan/", {"page": 2}))) == 6


def test_who_may_see_and_do_what(demo, signed_in):
    refresh.catch_up()
    station, reader = signed_in("station"), signed_in("reader")
    assert listed(station.get("/plan/")) == ["Уречье"]
    assert texts(station.get(ITEM), "//button[@name='step']") == []
    assert texts(signed_in("service").get(ITEM), "//button[@name='step']") == [
        "Назначить",
        "Перенести",
        "Дать указание",
    ]
    for path in ("/stations/149022/plan/", "/plan/spread/", "/plan/orders/", "/plan/periods/"):
        assert station.get(path).status_code == station.post(path).status_code == 403
    assert (
        station.post(ITEM, {"step": "move", "day": show_date(ahead(9)), "reason": "так"}).status_code == 403
    )
    for path in ("/plan/", "/plan/plan.xlsx", "/plan/reminders/", ITEM):
        assert reader.get(path).status_code == 403
    assert "План переработки" not in reader.get(demo.get_absolute_url()).text


def test_a_changed_fact_shows_at_once_with_links_to_what_it_touches(demo, signed_in, quick_files):
    approve(demo)
    client = signed_in("station")
    refresh.catch_up(station=demo)
    assert "Оснований для переработки" in client.get(demo.get_absolute_url()).text
    change(demo, "tracks", "3", useful_length_m="1050")
    for path in (ITEM, demo.get_absolute_url(), "/", ITEM):
        response = client.get(path)
        assert "Полезная длина пути 3: 855 → 1050 м" in response.text
    page = html.fromstring(response.text)
    links = {link.text: link.get("href") for link in page.xpath("//*[@class='plan-reason']//li/a")}
    assert "Приложение А. Схема путевого развития" in links
    assert client.get(links["1.3 Путевое развитие"]).status_code == 200

    assert texts(response, "//button[@name='step']") == []
    late = client.post(ITEM, {"step": "check", "remark": "Акт № 4"})
    assert "Нужна новая редакция" in texts(late, "//form//*[@role='alert']")[0]
    assert texts(late, "//textarea") == ["Акт № 4"]


def test_a_check_closes_the_item_and_stays_in_the_history(demo, signed_in):
    register_paper_edition(SYSTEM, demo, ahead(-350))
    response = signed_in("station").post(ITEM, {"step": "check", "remark": "<i>Акт</i>"}, follow=True)
    assert Check.objects.get().user.username == "station"
    assert not demo.plan_items.open().exists()
    assert {"<i>Акт</i>", "Проверена, изменений нет"} <= set(texts(response, "//td"))


def test_moving_a_date_and_naming_who_is_responsible(demo, signed_in):
    client, typed = signed_in("service"), {"step": "move", "reason": "Ремонт <пути>"}
    for day, message in ((show_date(ahead(-1)), "Срок должен быть с"), ("31.02.2030", "31.02.2030")):
        response = client.post(ITEM, {**typed, "day": day})
        assert message in error_at(response, "day")
        assert texts(response, "//details[@open]//textarea") == ["Ремонт <пути>"]
    response = client.post(ITEM, {**typed, "day": show_date(ahead(400))}, follow=True)
    assert texts(response, "//*[@class='plan-reason']/*[@class='notice']") == [
        f"Срок перенесен с {show_date(ahead(180))} на {show_date(ahead(400))}. Причина: Ремонт <пути>"
    ]

    users = dict(User.objects.values_list("username", "pk"))
    assert error_at(client.post(ITEM, {"step": "assign", "user": users["reader"]}), "user")
    response = client.post(ITEM, {"step": "assign", "user": users["station"]}, follow=True)
    assert texts(response, "//option[@selected]") == ["station (Начальник станции)"]
    client.post(ITEM, {"step": "assign", "user": ""})
    assert demo.plan_items.get().responsible is None
    assert client.post(ITEM, {"step": "other"}).status_code == 400


def test_an_order_goes_to_a_station_or_a_division_and_can_be_cancelled(demo, signed_in):
    client, typed = signed_in("service"), {"text": "К новому графику", "due": show_date(ahead(20))}
    minsk = Division.objects.get(name="Минское").pk
    for whom in ({}, {"station": "Уречье", "division": minsk}, {"station": "Нет такой"}):
        response = client.post("/plan/orders/", typed | whom)
        assert error_at(response, "station")
        assert texts(response, "//textarea") == ["К новому графику"]
    assert error_at(client.post("/plan/orders/", {**typed, "division": minsk, "due": "01.01.2020"}), "due")
    assert not Order.objects.exists()

    ordered = client.post("/plan/orders/", {**typed, "division": minsk})
    refresh.catch_up()
    assert len(listed(client.get(ordered.url))) == 5
    response = client.post(ITEM, {**typed, "step": "order"}, follow=True)
    assert demo.plan_items.get().due == ahead(20)
    (cancel,) = html.fromstring(response.text).xpath("//*[@class='plan-reason']//form/@action")
    assert signed_in("station").post(cancel).status_code == 403
    assert "К новому графику" not in client.post(cancel, follow=True).text


def test_spreading_takes_one_division_or_all(service):
    def scheduled():
        return set(Item.objects.exclude(scheduled_on=None).values_list("station__name", flat=True))

    Item.objects.update(scheduled_on=None)
    service.post("/plan/spread/", {"division": Division.objects.get(name="Могилевское").pk})
    assert scheduled() == {"Сегодняшняя"}
    assert "Распределено по месяцам карт: 6." in service.post("/plan/spread/", follow=True).text
    assert {"Январская", "Дальняя"} <= scheduled()


def test_periods_are_checked_and_saved(service):
    typed = {field.name: field.value() for field in service.get("/plan/periods/").context["form"]}
    assert "20" in error_at(service.post("/plan/periods/", {**typed, "validity_years": 99}), "validity_years")
    assert Periods.current().validity_years == 5
    service.post("/plan/periods/", {**typed, "validity_years": 3})
    assert Periods.current().validity_years == 3


def test_reminders_are_counted_in_the_menu_until_read(service):
    reminders.make(date(2028, 2, 29))
    response = service.get("/plan/reminders/")
    assert texts(response, "//td/a") == ["Вчерашняя", "Сегодняшняя"]
    assert texts(response, "//nav/a[@href='/plan/reminders/']") == ["Напоминания новых: 2"]
    response = service.post("/plan/reminders/", follow=True)
    assert texts(response, "//nav/a[@href='/plan/reminders/']") == ["Напоминания"]
    assert len(texts(response, "//td/a")) == 2
