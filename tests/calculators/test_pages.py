import lxml.html
import pytest

from techmap.accounts.models import User
from techmap.calc import CALCULATORS


@pytest.fixture
def page(signed_in):
    User.objects.create(username="anyone")
    client = signed_in("anyone")

    def get(name="", query=None, status=200):
        response = client.get(f"/calculators/{name}/" if name else "/calculators/", query)
        assert response.status_code == status
        return lxml.html.fromstring(response.content.decode())

    return get


def results(page):
    return {row.get("data-result"): row[1].text for row in page.xpath("//tr[@data-result]")}


def errors(page):
    """The kept text of each marked box, with the message tied to it."""
    return {
        box.get("value"): page.get_element_by_id(box.get("aria-describedby")).text
        for box in page.xpath("//*[@aria-invalid]")
    }


def test_pages_need_a_sign_in(client, db):
    assert client.get("/calculators/").status_code == 302


def test_the_index_leads_to_every_calculator(page):
    assert page().xpath("//main//a/@href") == [f"/calculators/{name}/" for name in CALCULATORS]


@pytest.mark.parametrize("name", CALCULATORS)
def test_the_prefilled_form_sends_the_example(page, name):
    first = page(name)
    form = first.find_class("calc-form")[0]
    query = {}
    for key, value in form.form_values():
        query.setdefault(key, []).append(value)
    calculation = CALCULATORS[name].calculate(CALCULATORS[name].example)
    expected = {step.key: step.printed for step in calculation.steps if step.key in calculation.results}
    assert results(first) == results(page(name, query)) == expected


def test_numbers_are_taken_as_people_type_them(page):
    query = {"blocks_m": ["1 500", "", "2000 м", "1500,5"], "train_m": "999.5", "speed_kmh": " 60 км/ч"}
    assert results(page("interval.headway", query))["exact_min"] == "6"  # 0.06 · 6000 / 60


def test_a_mean_and_a_fraction_are_taken(page):
    query = {"cuts": "7,5", "wagons": "2/3", "a_min": "0,6", "b_min": "0,3"}
    assert results(page("shunting.sorting", query))["exact_min"] == "4,7"  # 4.5 + 0.2


def test_every_error_stands_by_its_box_and_the_rest_is_kept(page):
    query = {
        "freight_pairs": "<b>",
        "fill": "0",
        "others.count": ["", "4", "-1"],
        "others.removal": ["", "1,3", "2"],
    }
    shown = page("capacity.required", query)
    assert errors(shown) == {
        "<b>": "Нужно число, а указано «<b>».",
        "0": "Допустимые значения: больше 0, не более 1.",
        "-1": "Допустимые значения: от 0 до 10\xa0000.",
    }
    assert shown.xpath("//tbody//input[@name='others.removal']/@value") == ["1,3", "2"]
    assert not results(shown)


def test_a_cycle_is_named(page):
    query = {"operations.id": ["а", "б"], "operations.minutes": ["1", "2"], "operations.after": ["б", "а"]}
    assert "Операции образуют цикл" in page("chart.duration", query).find_class("calc-rows")[0].text_content()


def test_an_unknown_calculator_is_not_found(page):
    assert "interval.arrival" in page("interval.arival", status=404).text_content()
