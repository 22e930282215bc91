"""Changing the working copy. These need no station."""

import pytest
from msgspec import structs

from stations.access import SYSTEM, Actor
from stations.errors import Conflict, Forbidden, InvalidRows, NotFound, Refused, Stale
from stations.models import Change, Grant, Role
from stations.schema.table import fingerprint
from techmap.composer.outline.defaults import default_outline
from techmap.maps import outline_versions
from techmap.maps.models import OutlineVersion
from techmap.standard import actions, changes, tables, validation, working_copy
from techmap.standard.texts import InvalidTexts

pytestmark = pytest.mark.django_db


def declared(key):
    return working_copy.find(working_copy.outline(), key).subsection


def keys_of(part):
    return next(
        [s.key for s in each.subsections] for each in working_copy.outline().parts if each.key == part
    )


def has_copy():
    return OutlineVersion.objects.filter(number=None).exists()


def typed(read, *which):
    listing = read(working_copy.outline(), *which)
    return listing.table.state(listing.rows)["rows"]


def listed():
    return changes.between(outline_versions.current(), working_copy.outline())


@pytest.mark.parametrize("role", [role for role in Role if role != Role.SERVICE])
def test_only_the_traffic_service_changes_anything(role):
    actions.save_subsection(SYSTEM, "sidings", {"title": "Подъездные пути"})
    before = working_copy.outline().content
    for action, *arguments in [
        (actions.add_subsection, "winter", "Новый"),
        (actions.move_subsection, "sidings", "winter"),
        (actions.save_subsection, "sidings", {"title": "Иначе"}),
        (actions.retire_subsection, "sidings"),
        (actions.bring_back_subsection, "sidings"),
        (actions.revert_subsection, "sidings"),
        (actions.rename_parts, []),
        (actions.save_list, "documents", []),
        (actions.save_chart, "placing", []),
        (actions.save_inserts, "sidings", []),
        (actions.save_columns, "sidings", "sidings", []),
        (actions.discard,),
        (actions.publish, "Приказ"),
    ]:
        with pytest.raises(Forbidden):
            action(Actor(None, (Grant(role=role),)), *arguments)
    assert working_copy.outline().content == before


def test_an_edit_goes_to_the_working_copy_and_the_log_and_leaves_the_published_version():
    actions.save_subsection(SYSTEM, "tracks", {"title": "  Пути   станции "})

    assert declared("tracks").title == "Пути станции"
    assert OutlineVersion.objects.get(number=1).content == default_outline().dump()
    assert Change.objects.values_list("before", "after").get() == ("Путевое развитие", "Пути станции")


def test_saving_every_form_and_table_untouched_changes_nothing():
    outline = working_copy.outline()
    for subsection in outline.subsections():
        as_browser_sends = {k: v.replace("\n", "\r\n") for k, v in working_copy.texts(subsection).items()}
        actions.save_subsection(SYSTEM, subsection.key, as_browser_sends)
        actions.save_inserts(SYSTEM, subsection.key, typed(tables.of_inserts, subsection.key))
        for insert in subsection.inserts:
            if insert.show.startswith("table:"):
                which = subsection.key, insert.show.removeprefix("table:")
                actions.save_columns(SYSTEM, *which, typed(tables.of_columns, *which))
    for key in outline.charts:
        actions.save_chart(SYSTEM, key, typed(tables.of_chart, key))
    for name in tables.LISTS:
        actions.save_list(SYSTEM, name, typed(tables.of_list, name))
    actions.rename_parts(SYSTEM, typed(tables.of_parts))

    assert not has_copy()
    assert not Change.objects.exists()


def test_changes_undone_one_by_one_leave_no_working_copy():
    original = working_copy.texts(declared("sidings"))
    actions.save_subsection(SYSTEM, "sidings", {"text": "Иначе.", "hint": ""})
    actions.move_subsection(SYSTEM, "sidings", "winter")
    actions.retire_subsection(SYSTEM, "handover")
    added = actions.add_subsection(SYSTEM, "winter", "Лишний")
    actions.save_inserts(SYSTEM, "tracks", [])

    actions.save_subsection(SYSTEM, "sidings", original)
    actions.move_subsection(SYSTEM, "sidings", "shunting-means")
    actions.bring_back_subsection(SYSTEM, "handover")
    actions.retire_subsection(SYSTEM, added)
    assert has_copy()
    actions.revert_subsection(SYSTEM, "tracks")
    assert not has_copy()


@pytest.mark.parametrize(
    ("field", "value", "said"),
    [
        (
            "text",
            "Первая.\nНа станции {станцыя}.",
            "Строка 2: поля «станцыя» нет. Возможно, нужно «станция».",
        ),
        ("text", "Первая.\nНа станции {станция.", "Эта строка: «На станции {станция.»"),
        ("text", "{если однопутный}Текст.", "условие не закрыто"),
        ("text", "Таблица {номер}.", "только в ссылке на таблицу"),
        ("absent", "{если}{конец}", "нет условия"),
        ("absent", "", "что печатать"),
        ("applies", "однапутный", "Возможно, нужно «однопутный»"),
        ("title", " \u200b", "Укажите название"),
        ("title", "я" * 301, "Не более 300 знаков, а введено 301"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_saved(field, value, said):
    with pytest.raises(InvalidTexts) as refusal:
        actions.save_subsection(SYSTEM, "sidings", {"hint": "Верная подсказка", field: value})
    assert said in refusal.value.errors[field]
    assert not has_copy()


def test_a_stale_form_is_refused_but_other_subsections_do_not_make_it_stale():
    version = working_copy.text_version(declared("tracks"))
    actions.save_subsection(SYSTEM, "sidings", {"text": "Другой подраздел."})
    actions.save_subsection(SYSTEM, "tracks", {"text": "Первый."}, version)
    with pytest.raises(Stale):
        actions.save_subsection(SYSTEM, "tracks", {"text": "Второй."}, version)
    with pytest.raises(Stale):
        actions.revert_subsection(SYSTEM, "tracks", version)
    assert declared("tracks").text == "Первый."


def test_a_stale_table_is_refused():
    version = fingerprint(working_copy.outline().rows("documents"))
    actions.save_list(SYSTEM, "documents", [{"title": "Первый"}], version)
    with pytest.raises(Stale):
        actions.save_list(SYSTEM, "documents", [{"title": "Второй"}], version)
    assert working_copy.outline().dump()["documents"] == [{"title": "Первый"}]


def test_subsections_are_placed_before_another_or_at_the_end_of_a_part():
    added = actions.add_subsection(SYSTEM, "reports", "Архив")
    actions.move_subsection(SYSTEM, "handover", "records-and-reports")
    actions.retire_subsection(SYSTEM, "records")

    assert keys_of("records-and-reports") == ["records", added, "reports", "analysis", "handover"]
    assert "handover" not in keys_of("organisation")
    assert [working_copy.find(working_copy.outline(), key).number for key in ("records", added)] == [
        "",
        "9.1",
    ]
    assert [(each.difference.key, each.badge) for each in listed()] == [
        ("records", "исключен"),
        (added, "новый"),
        ("handover", "перенесен"),
    ]


def test_a_move_to_a_place_that_is_gone_loses_no_subsection():
    with pytest.raises(NotFound):
        actions.move_subsection(SYSTEM, "handover", "nowhere")
    assert "handover" in keys_of("organisation")


@pytest.mark.parametrize("key", ["general", "tracks", "intervals", "capacity", "winter-preparation"])
def test_a_fixed_subsection_keeps_its_key_and_cannot_be_retired(key):
    actions.save_subsection(SYSTEM, key, {"title": "Иначе", "key": "other"})
    assert declared(key).title == "Иначе"
    with pytest.raises(Refused, match="обязателен"):
        actions.retire_subsection(SYSTEM, key)


def test_the_key_of_a_retired_subsection_is_not_given_again(monkeypatch):
    drawn = iter(["aaaa", "aaaa", "bbbb"])
    monkeypatch.setattr(actions.secrets, "token_hex", lambda size: next(drawn))
    first = actions.add_subsection(SYSTEM, "winter", "Обогрев стрелок")
    actions.publish(SYSTEM, "Добавлен")
    actions.retire_subsection(SYSTEM, first)
    assert (first, actions.add_subsection(SYSTEM, "winter", "Обогрев стрелок")) == (
        "added-aaaa",
        "added-bbbb",
    )


def test_parts_are_renamed_but_not_reordered():
    rows = typed(tables.of_parts)
    rows[5]["title"] = "Работа зимой"
    actions.rename_parts(SYSTEM, rows)
    assert {part.key: part.title for part in working_copy.outline().parts}["winter"] == "Работа зимой"
    for wrong in (rows[::-1], rows[1:]):
        with pytest.raises(Refused, match="нельзя добавлять, удалять и переставлять"):
            actions.rename_parts(SYSTEM, wrong)


def test_chosen_columns_follow_their_table_when_inserts_are_reordered():
    columns = [{"name": "useful_length_m", "heading": "Длина"}, {"name": "number", "heading": ""}]
    actions.save_columns(SYSTEM, "tracks", "tracks", columns)
    actions.save_inserts(SYSTEM, "tracks", [{"show": "Схема станции"}, *typed(tables.of_inserts, "tracks")])
    assert [(each.show, list(map(structs.asdict, each.columns))) for each in declared("tracks").inserts] == [
        ("scheme", []),
        ("table:tracks", columns),
    ]


@pytest.mark.parametrize(
    ("action", "which", "rows", "column", "said"),
    [
        (
            actions.save_inserts,
            ["tracks"],
            [{"show": "scheme", "intro": "{нумер}"}],
            "intro",
            "Поля «нумер» нет",
        ),
        (
            actions.save_inserts,
            ["tracks"],
            [{"show": "scheme", "when": "зима"}],
            "when",
            "Условия «зима» нет",
        ),
        (actions.save_inserts, ["tracks"], [{"show": "scheme"}] * 2, "show", "уже есть в строке 1"),
        (actions.save_columns, ["tracks", "tracks"], [{"name": "owner"}], "name", "нет в списке"),
        (
            actions.save_list,
            ["signatories"],
            [{"post": "Начальник {", "role": "approves"}],
            "post",
            "нет пары",
        ),
        (
            actions.save_chart,
            ["placing"],
            [{"code": 1, "name": "А", "performer": "Б"}],
            "minutes",
            "либо минуты",
        ),
    ],
)
def test_a_wrong_cell_is_named(action, which, rows, column, said):
    with pytest.raises(InvalidRows) as refusal:
        action(SYSTEM, *which, rows)
    assert said in {error.column: error.message for error in refusal.value.errors}[column]
    assert not has_copy()


@pytest.mark.parametrize(
    ("action", "which", "rows", "said"),
    [
        (actions.save_chart, ["placing"], [], "хотя бы одна операция"),
        (actions.save_columns, ["structure", "staff"], [{"name": "per_shift"}], "хотя бы одну графу"),
        (actions.save_list, ["signatories"], [{"post": "Ревизор", "role": "agrees"}], "кто утверждает"),
    ],
)
def test_a_table_cannot_lose_what_a_map_needs(action, which, rows, said):
    with pytest.raises(Refused, match=said):
        action(SYSTEM, *which, rows)
    assert not has_copy()


def test_the_list_of_changes_shows_words_and_cells():
    actions.save_subsection(SYSTEM, "tracks", {"title": "Путевое хозяйство"})
    rows = typed(tables.of_chart, "pickup-detach")
    rows[0]["minutes"] = "4,5"
    actions.save_chart(SYSTEM, "pickup-detach", rows)

    subsection, chart = listed()
    assert subsection.difference.lines == [
        [("same", "Путевое "), ("removed", "развитие"), ("added", "хозяйство")]
    ]
    assert chart.href == "/outline/charts/pickup-detach/"
    [row] = chart.difference.tables[0].rows
    assert row[2] == [("removed", "3"), ("added", "4,5")]


def test_discarding_needs_the_copy_that_was_seen():
    actions.retire_subsection(SYSTEM, "handover")
    seen = working_copy.outline().fingerprint()
    actions.retire_subsection(SYSTEM, "analysis")
    with pytest.raises(Stale):
        actions.discard(SYSTEM, seen)
    actions.discard(SYSTEM, working_copy.outline().fingerprint())
    assert not declared("handover").retired
    with pytest.raises(Conflict):
        actions.discard(SYSTEM)


def test_an_empty_subsection_is_allowed_with_a_warning():
    actions.add_subsection(SYSTEM, "winter", "Обогрев стрелок")
    [warning] = validation.warnings(outline_versions.current(), working_copy.outline())
    assert "«6.5 Обогрев стрелок» нет ни текста, ни таблиц" in warning


def test_a_reference_to_a_retired_appendix_is_warned_of():
    actions.retire_subsection(SYSTEM, "scheme")
    said = list(validation.warnings(outline_versions.current(), working_copy.outline()))
    assert any("«1.3 Путевое развитие» ссылается на приложение, которого нет" in each for each in said)


def test_a_table_removed_and_put_back_has_its_published_columns():
    rows = typed(tables.of_inserts, "structure")
    actions.save_inserts(SYSTEM, "structure", [])
    actions.save_inserts(SYSTEM, "structure", rows)
    assert not has_copy()


def test_a_signatory_has_a_known_condition_and_every_map_an_approver():
    approver, agrees = {"post": "Начальник", "role": "approves"}, {"post": "Энергетик", "role": "agrees"}
    for rows, said in [
        ([approver, agrees | {"when": "зима"}], "Условия «зима» нет"),
        ([approver | {"when": "однопутный"}], "без условия"),
    ]:
        with pytest.raises(InvalidRows) as refusal:
            actions.save_list(SYSTEM, "signatories", rows)
        assert [(error.column, said in error.message) for error in refusal.value.errors] == [("when", True)]
    actions.save_list(SYSTEM, "signatories", [approver, agrees | {"when": "однопутный"}])
    assert [each.when for each in working_copy.outline().content.signatories] == ["", "однопутный"]


def test_a_document_has_its_act_date_and_number():
    row = {"title": "Инструкция", "act": "приказ", "day": "03.02.2025", "number": "12Н"}
    actions.save_list(SYSTEM, "documents", [row, row | {"number": "13Н"}])
    assert working_copy.outline().dump()["documents"][0] == row | {"day": "2025-02-03"}
    with pytest.raises(InvalidRows):
        actions.save_list(SYSTEM, "documents", [row | {"day": "31.02.2025"}])


def test_a_chart_offers_roles_first_and_conditions():
    offered = tables.of_chart(working_copy.outline(), "placing").suggestions
    assert "Руководитель движения" in offered["performer"][:3] and "однопутный" in offered["when"]
