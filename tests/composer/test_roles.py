"""Who holds a role, and how posts and points are named."""

import pytest

from stations.schema.posts import role_by_name
from techmap.composer import operation_signs, roles
from techmap.composer.grammar import declined
from techmap.composer.points import Point
from techmap.document.tree import Gap
from tests.maps.worked_station import station

BASE = {"esr": "100009", "name": "Опорная"}


def staffed(*posts, control="local", general=(), **tables):
    rows = [post if isinstance(post, dict) else {"name": post} for post in posts]
    facts = {"control_mode": control, **dict(general)}
    return station(general=facts, staff=rows, absent=() if rows else ["staff"], **tables)


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("Начальник железнодорожной станции", "chief"),
        ("Начальник разъезда", "chief"),
        ("Начальник вокзала", ""),
        ("Зам. начальника станции по грузовой работе", "deputy"),
        ("Дежурный по разъезду", "duty_officer"),
        ("Дежурная по станции", "duty_officer"),
        ("Дежурный по переезду", ""),
        ("Дежурный стрелочного поста", "pointsman"),
        ("Оператор при дежурном по станции", "operator"),
        ("Оператор СТЦ", "train_clerk"),
        ("Маневровый диспетчер", "shunting_dispatcher"),
        ("Составитель поездов 4 разряда", "shunter"),
        ("Помощник составителя поездов", "other"),
        ("Старший приёмосдатчик", "goods_clerk"),
        ("Товарный кассир", "goods_cashier"),
        ("Кассир билетный", "ticket_cashier"),
        ("Кассир", ""),
    ],
)
def test_a_role_is_offered_from_any_usual_name_of_a_post(name, role):
    assert role_by_name(name) == role


def test_a_chosen_role_beats_the_name():
    snapshot = staffed(
        {"name": "Агент", "role": "goods_clerk"}, {"name": "Составитель поездов", "role": "other"}
    )
    assert roles.holder(snapshot, "goods") == "агент"
    assert isinstance(roles.holder(snapshot, "shunting_leader"), Gap)


@pytest.mark.parametrize(
    "role", ["traffic", "shunting_leader", "securing", "goods", "goods_documents", "switches"]
)
def test_a_role_that_nobody_holds_is_a_gap_and_never_the_chief(role):
    gap = roles.holder(staffed("Начальник станции"), role)
    assert isinstance(gap, Gap)
    assert gap.href.endswith("/facts/performers/")


def test_an_unstaffed_point_is_worked_by_the_dispatcher_and_the_base_station():
    snapshot = staffed(control="dispatcher", general={"base_station": BASE})
    assert (
        roles.holder(snapshot, "traffic")
        == roles.holder(snapshot, "shunting_director")
        == "поездной диспетчер"
    )
    assert roles.holder(snapshot, "chief") == "начальник опорной станции Опорная"
    assert roles.find(snapshot, "reserve_control") is roles.find(snapshot, "announcing") is None


def test_an_unfilled_staff_table_leaves_the_role_open():
    assert roles.holder(station(general={"control_mode": "local"}), "traffic").href.endswith("/facts/staff/")


def test_an_assignment_gives_a_role_to_a_crew():
    snapshot = staffed(
        "Дежурный по станции", performers=[{"role": "shunting_leader", "holder": "Главный кондуктор"}]
    )
    assert roles.holder(snapshot, "securing") == "главный кондуктор"


def test_a_clerk_makes_out_documents_only_if_the_facts_say_so():
    assert roles.find(staffed("Приемосдатчик"), "goods_documents") is None
    told = staffed({"name": "Приемосдатчик", "duties": "ведет учет; оформляет перевозочные документы"})
    assert roles.find(told, "goods_documents") == "приемосдатчик"


def test_each_area_has_its_own_director():
    posts = ("Дежурный по станции", "Маневровый диспетчер")
    assert (
        roles.holder(staffed(*posts), "shunting_director") == "дежурный по станции или маневровый диспетчер"
    )
    areas = [{"name": "Вся станция", "directed_by": "Маневровый диспетчер"}]
    assert roles.holder(staffed(*posts, shunting_areas=areas), "shunting_director") == "маневровый диспетчер"


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("Руководитель движения", "Дежурный по разъезду"),
        ("Дежурный по станции", "Дежурный по разъезду"),  # as the charts of release 0.1.0 have it
        ("Приемосдатчик груза и багажа", "Старший приемосдатчик"),
        ("Руководитель движения, Распорядитель маневров, Машинист", "Дежурный по разъезду, машинист"),
        ("Осмотрщик вагонов", "Осмотрщик вагонов"),
    ],
)
def test_a_charts_performer_is_printed_as_the_station_calls_the_post(typed, printed):
    assert roles.performer(staffed("Дежурный по разъезду", "Старший приемосдатчик"), typed) == printed


@pytest.mark.parametrize(
    ("post", "case", "expected"),
    [
        ("старший приемосдатчик", "gent", "старшего приемосдатчика"),
        ("кассир товарный", "datv", "кассиру товарному"),
        ("дежурный стрелочного поста", "ablt", "дежурным стрелочного поста"),
        ("дежурная по станции", "datv", "дежурной по станции"),
        ("начальник опорной станции Старые Дороги", "accs", "начальника опорной станции Старые Дороги"),
        ("локомотивная бригада", "accs", "локомотивную бригаду"),
        ("оператор СТЦ", "gent", "оператора СТЦ"),
        ("ДСП", "datv", "ДСП"),
        (
            "дежурный по станции или маневровый диспетчер",
            "datv",
            "дежурному по станции или маневровому диспетчеру",
        ),
    ],
)
def test_posts_are_declined(post, case, expected):
    assert declined(post, case) == expected


@pytest.mark.parametrize(
    ("registered", "kind", "titled"),
    [
        ("Черлена (рзд)", "", "разъезда Черлена"),
        ("Черлена (рзд.)", "intermediate", "станции Черлена"),
        ("Лесной", "overtaking", "обгонного пункта Лесной"),
        ("Пост 12 км (пп)", "", "путевого поста Пост 12 км"),
        ("Брест (эксп.)", "", "станции Брест (эксп.)"),
    ],
)
def test_a_point_is_called_by_its_kind(registered, kind, titled):
    assert Point.named(registered, kind).titled("gent") == titled


def test_operation_signs_are_spelt_out_and_unknown_ones_kept():
    spelt = operation_signs.spelt(operation_signs.signs_in("O 3,8н,10н К1"))  # a Latin O
    assert spelt.startswith("О – посадка и высадка") and "3 – прием и выдача грузов на путях" in spelt
    assert spelt.endswith(
        "8Н, 10Н – прием и выдача крупнотоннажных контейнеров на путях необщего пользования; К1"
    )
    assert operation_signs.signs_in("только по параграфу 3") == operation_signs.signs_in("нет") == []


def test_whoever_is_called_out_takes_reserve_control():
    snapshot = staffed(control="dispatcher", general={"base_station": BASE, "call_out_min": 40})
    assert roles.holder(snapshot, "reserve_control") == "вызванный работник"


@pytest.mark.parametrize(
    ("in_area", "directors"),
    [("7", "дежурный по станции или маневровый диспетчер"), ("3, 7", "маневровый диспетчер")],
)
def test_tracks_for_trains_outside_every_area_stay_with_the_duty_officer(in_area, directors):
    snapshot = staffed(
        "Дежурный по станции",
        "Маневровый диспетчер",
        tracks=[{"number": "3", "purpose": "receiving"}, {"number": "7", "purpose": "loading"}],
        shunting_areas=[{"name": "Грузовой", "tracks": in_area, "directed_by": "Маневровый диспетчер"}],
    )
    assert roles.holder(snapshot, "shunting_director") == directors


def test_a_role_goes_to_the_post_on_shift_whatever_the_order():
    senior = {"name": "Старший дежурный по станции", "count": 1}
    on_shift = {"name": "Дежурный по станции", "count": 4.5, "per_shift": 1}
    for posts in ((senior, on_shift), (on_shift, senior)):
        assert roles.holder(staffed(*posts), "traffic") == "дежурный по станции"
