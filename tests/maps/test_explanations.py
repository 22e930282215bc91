"""Explaining findings and hiding generated tables, from the author's page to the reviewer's."""

import pytest
from django.utils import timezone

from stations.access import SYSTEM
from stations.actions import save_facts
from stations.errors import NotFound, Refused
from stations.tables.catalogue import FACT_TABLES
from techmap.composer.comparison import compare
from techmap.composer.composing.map import Map
from techmap.composer.composing.plain_text import digest
from techmap.composer.norms import NormSet, NormValue
from techmap.document.tree import Table, walk_blocks
from techmap.maps.actions import approval
from techmap.maps.actions import findings as actions
from techmap.maps.models import Draft
from techmap.maps.snapshots import snapshot_of
from tests.api.conftest import api  # noqa: F401
from tests.maps.life import change

HERE = "/stations/149003/"
API = "stations/149003/"
WHY = "Подается в два приема <b>"
DEVICES = "signalling-table-devices"


def overfill(station, wagons=7):
    """The front holds six."""
    change(station, "placements", "Открытая площадка", wagons=wagons)
    return overfilled(station)


def overfilled(station):
    return next(each for each in actions.findings_of(station) if each.code == "front_overfilled")


def test_an_explanation_outlives_its_row_and_lapses_with_its_figures(demo, actor, signed_in):
    finding = overfill(demo)
    actions.explain(actor("station"), demo, {finding.key: WHY})
    entry = demo.changes.first()
    assert (entry.code, entry.after, entry.reason) == ("draft.finding_explained", WHY, finding.text)

    table = FACT_TABLES["placements"]
    retyped = [{name: cell for name, cell in row.items() if name != "id"} for row in table.rows(demo)]
    save_facts(SYSTEM, demo, table, retyped[::-1])
    again = overfilled(demo)
    assert again.place.row != finding.place.row
    assert (again.key, again.explanation) == (finding.key, WHY)

    grown = overfill(demo, 8)
    assert (grown.explanation, grown.lapsed.explanation, grown.lapsed.text) == ("", WHY, finding.text)
    assert "объяснение устарело" in signed_in("station").get(HERE).text
    with pytest.raises(actions.FindingGone):
        actions.explain(actor("station"), demo, {finding.key: "Поздно"})
    actions.explain(actor("station"), demo, {grown.key: "В три приема"})
    assert list(Draft.objects.get(station=demo).explanations.values()) == ["В три приема"]


def test_the_short_form_returns_to_its_page_and_loses_no_text(demo, signed_in):
    client, key = signed_in("station"), overfill(demo).key
    assert f'name="explanation-{key}"' in client.get(HERE).text
    saved = client.post(f"{HERE}draft/findings/", {f"explanation-{key}": WHY, "next": HERE})
    assert (saved.url, overfilled(demo).explanation) == (HERE, WHY)
    untouched = {f"explanation-{key}": "", f"shown-{key}": "", "next": "//elsewhere.example/"}
    assert client.post(f"{HERE}draft/findings/", untouched).url == f"{HERE}draft/findings/"
    assert overfilled(demo).explanation == WHY
    overfill(demo, 8)
    late = client.post(f"{HERE}draft/findings/", {f"explanation-{key}": "Долго набирал"})
    assert (late.status_code, "Долго набирал" in late.text) == (409, True)


def test_sending_asks_first_and_the_reviewer_sees_what_was_sent(demo, actor, signed_in):
    client, key = signed_in("station"), overfill(demo).key
    form = {"ask": "1", "summary": "Новая подача"}
    asked = client.post(f"{HERE}submissions/", form)
    assert (asked.status_code, demo.submissions.count()) == (200, 0)
    assert f'name="explanation-{key}"' in asked.text
    assert ">Новая подача</textarea>" in asked.text

    blank = {f"explanation-{each.key}": "" for each in actions.findings_of(demo)}
    assert client.post(f"{HERE}submissions/", form | blank | {f"explanation-{key}": WHY}).status_code == 302
    sent = demo.submissions.get()
    approval.agree(actor("reviewer"), demo, sent.pk)
    actions.explain(actor("station"), demo, {key: "Передумали"})
    assert (approval.under_review(demo), sent.agreements.count()) == (sent, 1)
    page = signed_in("approver").get(f"{HERE}submissions/{sent.pk}/").text
    assert '<p class="explanation">Подается в два приема &lt;b&gt;</p>' in page
    assert "(в отправленную карту не входит): Передумали" in page
    assert "В карте напечатано «учебное значение»" in page


def test_a_refused_sending_keeps_the_summary_and_the_explanations(demo, signed_in):
    key = overfill(demo).key
    change(demo, "devices", count="")
    form = {"ask": "1", "summary": "Новая подача", f"explanation-{key}": WHY}
    form = {f"explanation-{each.key}": "" for each in actions.findings_of(demo)} | form
    page = signed_in("station").post(f"{HERE}submissions/", form)
    assert (page.status_code, ">Новая подача</textarea>" in page.text) == (400, True)
    assert overfilled(demo).explanation == WHY


def test_unexplained_findings_stop_nothing_unless_the_site_says_so(demo, actor, signed_in, settings, api):  # noqa: F811
    key = overfill(demo).key
    assert signed_in("station").post(f"{HERE}submissions/").status_code == 302
    sent = demo.submissions.get()
    assert ">без объяснения<" in signed_in("reviewer").get(f"{HERE}submissions/{sent.pk}/").text
    approval.withdraw(actor("station"), demo, sent.pk)

    settings.REQUIRE_EXPLANATIONS = True
    script = api("station")
    refusal = script.post(f"{API}submissions/", {}).json()
    assert refusal["code"] == "findings_unexplained"
    for each in refusal["findings"]:
        assert script.put(f"{API}draft/findings/{each['key']}/explanation/", {"text": WHY}).status_code == 204
    second = script.post(f"{API}submissions/", {}).json()["id"]
    assert script.delete(f"{API}draft/findings/{key}/explanation/").status_code == 204
    review = api("reviewer").get(f"{API}submissions/{second}/review/").json()
    (frozen,) = [each for each in review["findings"] if each["finding"]["key"] == key]
    assert (frozen["finding"]["explanation"], frozen["later"]) == (WHY, "")


def test_many_findings_are_folded_on_the_overview(demo, signed_in):
    change(demo, "routes", tracks="21, 22, 23, 24, 25, 26")
    page, count = signed_in("reviewer").get(HERE).text, len(actions.findings_of(demo))
    assert count >= 6
    assert f"Еще без объяснения: {count - 3}" in page
    assert "<textarea" not in page


def table_numbers(composed):
    entries = [entry for entry in composed.entries.values() if entry.number.startswith("1.")]
    blocks = walk_blocks([block for entry in entries for block in entry.generated])
    return [block.caption.number for block in blocks if isinstance(block, Table) and block.caption]


def test_a_hidden_table_goes_with_its_sentence_and_leaves_no_hole_in_the_numbers(demo, actor):
    before, sent = Map(snapshot_of(demo)), approval.submit(actor("station"), demo)
    actions.hide_insert(actor("station"), demo, DEVICES, "Приведена в ТРА")
    after = Map(snapshot_of(demo))
    assert table_numbers(after) == table_numbers(before)[:-1]
    sent.refresh_from_db()
    assert sent.status == "withdrawn"
    (difference,) = [each for each in compare(digest(before), digest(after)) if each.key == "signalling"]
    assert "Причина: Приведена в ТРА" in difference.without("removed").text()
    assert "таблице …" in difference.without("added").text()

    actions.show_insert(actor("station"), demo, DEVICES)
    assert digest(Map(snapshot_of(demo))) == digest(before)
    logged = demo.changes.filter(code__startswith="draft.insert").values_list("code", flat=True)
    assert list(logged) == ["draft.insert_shown", "draft.insert_hidden"]


def test_hiding_loses_no_finding_and_the_reviewer_is_told_of_the_gaps(demo, actor, signed_in):
    change(demo, "devices", "Входные светофоры", count="", type="МПЦ", kind="interlocking")
    client, known = signed_in("station"), actions.findings_of(demo)
    assert "device_against_control" in [each.code for each in known]
    section = f"{HERE}draft/sections/signalling/"
    client.post(f"{section}inserts/{DEVICES}/hide/", {"reason": "Приведена в ТРА"})
    assert "Вернуть в карту" in client.get(section).text
    assert actions.findings_of(demo) == known
    sent = approval.submit(actor("station"), demo)
    page = signed_in("reviewer").get(f"{HERE}submissions/{sent.pk}/").text
    assert "Приведена в ТРА" in page
    assert "в скрытом есть пробелы: 1" in page


def test_hiding_needs_a_reason_and_something_to_hide(demo, actor, api):  # noqa: F811
    with pytest.raises(Refused, match="Укажите, почему"):
        actions.hide_insert(actor("station"), demo, DEVICES, " ")
    with pytest.raises(NotFound):
        actions.hide_insert(actor("station"), demo, "working-working", "Длинно")
    script, before = api("station"), digest(Map(snapshot_of(demo)))
    Draft.objects.filter(station=demo).update(hidden={"gone-table-old": "Давно", "working-working": "Длинно"})
    assert digest(Map(snapshot_of(demo))) == before
    assert script.delete(f"{API}draft/inserts/gone-table-old/hidden/").status_code == 204
    assert script.put(f"{API}draft/inserts/{DEVICES}/hidden/", {"reason": "В ТРА"}).status_code == 204
    listed = script.get(f"{API}draft/inserts/").json()["results"]
    assert {each["anchor"]: each["reason"] for each in listed if each["reason"]} == {DEVICES: "В ТРА"}


def test_confirmed_norms_end_the_notice(demo):
    snapshot = snapshot_of(demo)
    source = f"Приказ от {timezone.localdate():%d.%m.%Y}"
    confirmed = snapshot.changed(
        norms={key: NormValue(norm.value, source) for key, norm in snapshot.data.norms.items()},
        norm_sets=dict.fromkeys(snapshot.data.norm_sets, NormSet(source)),
    )
    assert [Map(each).prints_textbook_norms for each in (snapshot, confirmed)] == [True, False]
