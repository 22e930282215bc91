"""A release with another default outline and other norms reaches a running site."""

import io
import re
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial

import pytest
from django.core.management import call_command
from django.utils import timezone
from msgspec import structs

from stations.access import SYSTEM
from stations.actions import save_station
from stations.errors import Conflict, Stale
from stations.models import Change, Station
from techmap.calc import intervals
from techmap.composer.calculations import worksheet
from techmap.composer.composing import work_results as results
from techmap.composer.composing.map import Map
from techmap.composer.norms import NORMS, TEXTBOOK
from techmap.composer.outline import defaults
from techmap.composer.outline.structure import Insert, Outline, Subsection
from techmap.document.traversal import text_of
from techmap.document.tree import paragraph
from techmap.maps import norm_tables, outline_versions, program
from techmap.maps.actions import approval, drafts, figures, norm_sources
from techmap.maps.models import Norm, OutlineVersion
from techmap.maps.norms import RAILWAY_NORMS
from techmap.maps.snapshots import snapshot_of
from techmap.planning.marks import BACKLOG
from techmap.planning.models import Reason
from techmap.planning.refresh import catch_up, sweep
from techmap.standard import actions, updates, working_copy
from tests.maps.life import change

DEFAULT = defaults.default_outline().content
REWORDED = DEFAULT.with_subsection("handover", text="Текст выпуска.")
HANDOVER = "subsection:handover"


@pytest.fixture
def install(monkeypatch):
    """``install(content, start_min="3")``: a release with these defaults, and ``migrate``'s output."""

    def run(content=DEFAULT, **norms):
        monkeypatch.setattr(defaults, "default_outline", lambda: Outline(content))
        for key, value in norms.items():
            monkeypatch.setitem(NORMS, key, replace(NORMS[key], default=value))
        output = io.StringIO()
        call_command("migrate", stdout=output)
        return output.getvalue()

    return run


def published(key="handover"):
    return outline_versions.current().content.subsections()[key]


def unpublished(key="handover"):
    return working_copy.outline().content.subsections()[key]


def waiting():
    return list(updates.waiting(working_copy.outline()))


def set_norm(key, value, source="Приказ № 5"):
    typed = {"value": value, "source": source}
    figures.save_norms(
        SYSTEM, [row | typed if row["key"] == key else row for row in RAILWAY_NORMS.rows(None)]
    )


def norm(key):
    return Norm.objects.values_list("value", "source").get(key=key)


@pytest.fixture
def reworded(db):
    actions.save_subsection(SYSTEM, "handover", {"text": "Текст службы."})
    actions.publish(SYSTEM, "Приказ № 1")


def changes_in_plan(station):
    catch_up()
    assert not BACKLOG.failed.exists()
    reasons = Reason.objects.filter(item__station=station, item__closed_on=None, code__endswith="_changed")
    return list(reasons)


def test_what_the_service_never_changed_is_updated_once(demo, install):
    output = install(REWORDED, start_min="3")

    assert "опубликована версия 2" in output and "учебные значения норм: 1" in output
    assert "Текст выпуска." in text_of(Map(snapshot_of(demo)).entries["handover"].text)
    assert norm("start_min") == (3, TEXTBOOK)
    assert Change.objects.filter(code="norms.changed").values_list("before", "after").get() == ("2", "3")
    assert updates.count() == 0

    assert "обновлен" not in install(REWORDED).lower()
    assert list(OutlineVersion.objects.values_list("number", "is_from_release")) == [(1, False), (2, True)]

    install(DEFAULT.with_subsection("handover", text="Следующий выпуск."), start_min="4")
    assert (published().text, norm("start_min")[0]) == ("Следующий выпуск.", 4)


def test_the_services_wording_stays_until_it_takes_the_releases(reworded, install):
    assert "Ждут решения" in install(REWORDED.with_subsection("analysis", title="Разбор"))
    assert (published().text, published("analysis").title) == ("Текст службы.", "Разбор")
    assert waiting() == [HANDOVER]

    actions.take_update(SYSTEM, HANDOVER)
    assert (published().text, unpublished().text, waiting()) == ("Текст службы.", "Текст выпуска.", [])
    logged = Change.objects.get(code="outline.update_taken")
    assert (logged.before, logged.after) == ("Текст службы.", "Текст выпуска.")

    actions.discard(SYSTEM)
    assert waiting() == [HANDOVER]

    actions.take_update(SYSTEM, HANDOVER)
    actions.publish(SYSTEM, "Принято обновление")
    install(DEFAULT.with_subsection("handover", text="Следующий выпуск."))
    assert published().text == "Следующий выпуск."


def test_a_declined_variant_is_offered_again_only_when_a_release_changes_it(reworded, install):
    install(REWORDED)
    actions.decline_update(SYSTEM, HANDOVER)
    with pytest.raises(Conflict, match="уже принято"):
        actions.take_update(SYSTEM, HANDOVER)

    install(REWORDED)
    assert waiting() == []

    install(DEFAULT.with_subsection("handover", text="Следующий выпуск."))
    assert (published().text, waiting()) == ("Текст службы.", [HANDOVER])


def test_unpublished_edits_are_neither_published_nor_lost(db, install):
    actions.save_subsection(SYSTEM, "handover", {"text": "Черновик службы."})

    install(REWORDED.with_subsection("analysis", title="Разбор"))

    assert (published().text, unpublished().text) == ("Текст выпуска.", "Черновик службы.")
    assert unpublished("analysis").title == "Разбор"  # so publishing the copy does not undo the release
    assert waiting() == [HANDOVER]
    actions.discard(SYSTEM)
    assert waiting() == []


def test_news_that_clashes_with_an_edit_elsewhere_waits_and_the_rest_is_taken(db, install):
    [holder] = [key for key, each in DEFAULT.subsections().items() if Insert("working") in each.inserts]
    actions.save_inserts(SYSTEM, holder, [])
    actions.save_inserts(SYSTEM, "analysis", [{"show": "working"}])
    actions.publish(SYSTEM, "Расчеты перенесены")
    moved = REWORDED.with_subsection(holder, inserts=())

    install(moved.with_placed(Subsection("sums", "Расчеты", inserts=(Insert("working"),)), holder))

    assert (published().text, waiting()) == ("Текст выпуска.", ["subsection:sums"])


def test_a_choice_made_before_a_colleagues_edit_is_refused(reworded, install):
    install(REWORDED)
    seen = updates.find(working_copy.outline(), HANDOVER).version
    actions.save_subsection(SYSTEM, "handover", {"text": "Текст коллеги."})

    with pytest.raises(Stale):
        actions.take_update(SYSTEM, HANDOVER, seen)
    assert unpublished().text == "Текст коллеги."


def test_norms_that_the_service_set_or_confirmed_wait(db, install):
    set_norm("start_min", "2,5")
    set_norm("stop_min", "1")  # the textbook's value, confirmed by an order
    set_norm("signal_min", "0,1")
    seen = Norm.objects.get(key="start_min").version

    install(start_min="3", stop_min="1.5", signal_min="0.1")
    assert (norm("start_min")[0], norm("stop_min")[0], updates.count()) == (Decimal("2.5"), 1, 2)

    set_norm("start_min", "2,6")
    with pytest.raises(Stale):
        figures.take_default_norm(SYSTEM, "start_min", seen)
    figures.take_default_norm(SYSTEM, "start_min")
    figures.decline_default_norm(SYSTEM, "stop_min")
    set_norm("signal_min", "0,2")
    install()
    assert (norm("start_min"), norm("stop_min"), updates.count()) == ((3, TEXTBOOK), (1, "Приказ № 5"), 0)


def test_the_editor_shows_both_variants_and_takes_the_choice(demo, reworded, install, signed_in):
    set_norm("start_min", "2,5")
    install(DEFAULT.with_subsection("handover", text="Текст <b>выпуска</b>."), start_min="3")
    client = signed_in("service")
    assert "Ждут вашего решения: 2" in client.get("/").text
    assert "Сравнить и выбрать" in client.get("/outline/subsections/handover/").text

    page = client.get("/outline/updates/").text
    ours, new = (
        re.sub(r"<[^>]+>", "", side).strip() for side in re.findall(r'"variant">(.*?)</div>', page, re.S)
    )
    assert (ours, new) == ("Текст службы.", "Текст &lt;b&gt;выпуска&lt;/b&gt;.")
    assert "Оставить 2,5" in page and "Принять 3" in page

    for form, choice in zip(
        page.split('action="/outline/updates/decide/"')[1:], ("take", "keep"), strict=True
    ):
        fields = dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', form))
        client.post("/outline/updates/decide/", fields | {"choice": choice})
    again = client.post("/outline/updates/decide/", fields | {"choice": "take"}, follow=True).text

    assert "решение уже принято" in again and "ждут вашего решения, нет" in again
    assert (unpublished().text, norm("start_min")[0]) == ("Текст <b>выпуска</b>.", Decimal("2.5"))


def test_an_edition_enters_the_plan_once_for_all_that_an_upgrade_brings(demo, edition, install):
    change(Station.objects.get(esr="149022"), "tracks", "3", from_switch="77")  # moves no interval
    assert changes_in_plan(demo) == []

    install(REWORDED, start_min="3", moving_off_min="2", control_semi_min="2")  # the neighbours' move too

    [reason] = changes_in_plan(demo)
    assert reason.code == "outline_changed"
    assert "версия 1 → 2 (обновление программы)" in reason.text
    assert "«Разгон грузового поезда»: 2 → 3 мин" in reason.text
    assert {"handover", "intervals", "capacity"} <= {section["key"] for section in reason.sections}
    install(REWORDED)
    sweep(timezone.localdate())
    assert not BACKLOG.failed.exists()
    assert [(each.pk, each.text) for each in changes_in_plan(demo)] == [(reason.pk, reason.text)]


def test_an_upgrade_that_prints_nothing_differently_leaves_the_plan_alone(demo, edition, install):
    paper = Station.objects.get(esr="149022")
    approval.register_paper_edition(SYSTEM, paper, date.today())

    install(DEFAULT.with_subsection("handover", hint="Новая подсказка"), window_double_min="150")

    assert outline_versions.current().number == 2
    assert changes_in_plan(demo) == changes_in_plan(paper) == []


def test_a_release_that_prints_the_same_facts_otherwise_says_so(demo, edition, install, monkeypatch):
    assert changes_in_plan(demo) == []
    monkeypatch.setattr(results, "adoption_notes", lambda found: [paragraph("Новое примечание.")])
    monkeypatch.setattr(program, "program_mark", lambda: "the next release")

    install()

    [reason] = changes_in_plan(demo)
    assert (reason.code, reason.text) == (
        "outline_changed",
        "Обновление программы: те же данные печатаются иначе",
    )


@pytest.fixture
def new_formula(monkeypatch):
    """``new_formula()``: from now on the program is another, in which every interval is a minute longer."""

    def switch():
        former = intervals._interval
        monkeypatch.setattr(worksheet, "_calculated", worksheet._calculated.__wrapped__)  # without its cache
        monkeypatch.setattr(
            intervals, "_interval", lambda sheet, symbol, time: former(sheet, symbol, time + 1)
        )
        monkeypatch.setattr(program, "program_mark", lambda: "the next release")

    return switch


def slow_down(neighbour, speed):
    change(Station.objects.get(name=neighbour), "approaches", entry_speed_kmh=speed)


def edited_neighbours(station):
    return {each.key.split(":", 2)[2] for each in changes_in_plan(station) if each.code == "facts_changed"}


@pytest.mark.parametrize("is_pending", [False, True])
def test_a_new_formula_is_not_a_neighbours_edit_but_a_later_edit_is(
    demo, actor, quick_files, install, new_formula, is_pending
):
    submission = approval.submit(SYSTEM, demo)
    approve = partial(approval.approve, actor("approver"), demo, submission.pk, timezone.localdate())
    if not is_pending:
        approve()
    change(Station.objects.get(name="Верхутино"), "design-train", series="ТЭ10")  # moves no interval

    new_formula()
    install()
    if is_pending:
        approve()

    [reason] = changes_in_plan(demo)
    assert reason.code == "outline_changed" and "на соседней станции Верхутино" in reason.text
    slow_down("Верхутино", 10)
    assert edited_neighbours(demo) == {"149022:arrival"}


def test_a_neighbours_edit_before_an_upgrade_stays_an_edit(demo, edition, install, new_formula):
    slow_down("Верхутино", 10)
    assert edited_neighbours(demo) == {"149022:arrival"}
    new_formula()
    install()
    assert edited_neighbours(demo) == {"149022:arrival"}


def test_a_reason_names_both_the_service_and_the_release(demo, edition, reworded, install):
    install(DEFAULT.with_subsection("analysis", title="Разбор"))
    [reason] = changes_in_plan(demo)
    assert reason.text == "Типовая карта: версия 1 → 3 (правки службы перевозок и обновление программы)"


def test_keeping_its_text_over_a_releases_wording_withdraws_no_submission(demo, install):
    drafts.save_section(SYSTEM, demo, "handover", "<p>Свой текст.</p>")
    submission = approval.submit(SYSTEM, demo)
    install(REWORDED)

    drafts.keep_own_wording(SYSTEM, demo, "handover")
    save_station(SYSTEM, demo)

    assert approval.under_review(demo) == submission


def test_a_releases_new_minutes_in_a_chart_are_not_under_the_services_source(db, install):
    norm_sources.set_table_source(SYSTEM, "charts", "Приказ № 7")
    install(REWORDED)
    assert norm_tables.stored("charts").source == "Приказ № 7"

    chart = Outline(DEFAULT).charts["placing"]
    slower = [row if row["source"] else row | {"minutes": 77} for row in chart.operations]
    install(REWORDED.with_chart(structs.replace(chart, operations=slower)))
    assert norm_tables.stored("charts").source == TEXTBOOK
