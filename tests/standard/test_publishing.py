"""What publication does to drafts and editions, and how many it says that it will touch."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection
from django.utils import timezone

from stations.access import SYSTEM
from stations.errors import Conflict, Refused, Stale
from stations.models import Change, Station
from techmap.composer.composing.inserts import offered
from techmap.composer.composing.map import Map
from techmap.composer.composing.plain_text import digest, touched
from techmap.composer.outline.vocabulary import CONDITIONS, PLACEHOLDERS
from techmap.document.traversal import text_of
from techmap.maps import outline_versions, printing, snapshots
from techmap.maps.actions import approval, drafts, figures
from techmap.maps.models import Draft, Edition, OutlineVersion, SectionText
from techmap.maps.signals import standard_changed
from techmap.maps.snapshots import snapshot_of, snapshots_of
from techmap.standard import actions, impact, validation, working_copy


def draft(station):
    return Map(snapshot_of(station))


def write_both(station):
    """A replacement in «handover» and an addition in «analysis»."""
    drafts.save_section(SYSTEM, station, "handover", "<p>Своя замена.</p>")
    standard = drafts.section_state(drafts.open_entry(station, "analysis"))["html"]
    drafts.save_section(SYSTEM, station, "analysis", f"{standard}<p>Свое дополнение.</p>")
    kinds = station.draft.texts.filter(key__in=["handover", "analysis"]).values_list("key", "is_addition")
    assert dict(kinds) == {"handover": False, "analysis": True}


@pytest.fixture
def listening():
    heard = []

    def listen(actor, **kwargs):
        heard.append((actor, connection.in_atomic_block, outline_versions.current().number))

    standard_changed.connect(listen)
    yield heard
    standard_changed.disconnect(listen)


def test_drafts_follow_only_after_publication_and_editions_never(demo, service, edition, listening):
    def frozen():
        files = [printing.edition_file(edition, kind) for kind in edition.files]
        return (
            files,
            Edition.objects.values().get(pk=edition.pk),
            digest(Map(snapshots.load(edition.snapshot))),
        )

    before = frozen()
    actions.save_subsection(service, "handover", {"text": "Смену на станции {станция} сдают по журналу."})
    actions.save_columns(
        service, "tracks", "tracks", [{"name": "useful_length_m", "heading": "Длина"}, {"name": "number"}]
    )
    assert "по журналу." not in text_of(draft(demo).entry("handover").text)
    assert listening == []

    published = actions.publish(service, "Приказ № 1")

    assert text_of(draft(demo).entry("handover").text) == "Смену на станции Уречье сдают по журналу."
    tracks = next(each for each in digest(draft(demo)).sections if each.key == "tracks")
    assert tracks.tables[0].header == ["Длина", "Номер пути"]
    assert frozen() == before
    assert (published.number, published.published_by.username) == (2, "service")
    assert listening == [(service, True, 2)]
    assert Change.objects.get(subject="Опубликована типовая карта").reason == "Приказ № 1"

    actions.retire_subsection(service, "handover")
    assert OutlineVersion.objects.get(number=2).content == published.content


def test_a_replacement_and_an_addition_outlive_their_retired_subsections(demo, service):
    write_both(demo)
    stored, before = list(SectionText.objects.values()), digest(draft(demo))
    for key in ("handover", "analysis", "planning"):
        actions.retire_subsection(service, key)
    actions.publish(service, "Сокращение")

    composed = draft(demo)
    assert text_of(composed.entry("handover").text) == "Своя замена."
    assert text_of(composed.entry("analysis").text) == "Свое дополнение."
    assert "planning" not in composed.entries
    printed = printing.draft_file(demo, "html").decode()
    assert "замена." in printed and "дополнение." in printed
    assert list(SectionText.objects.values()) == stored

    for key in ("handover", "analysis", "planning"):
        actions.bring_back_subsection(service, key)
    actions.publish(service, "Возврат")
    assert digest(draft(demo)) == before


def test_texts_follow_their_subsections_into_other_parts(demo, service):
    write_both(demo)
    own = drafts.add_subsection(SYSTEM, demo, "winter", "Свой подраздел")
    before = {key: entry.text for key, entry in draft(demo).entries.items()}
    actions.move_subsection(service, "handover", "winter")
    actions.move_subsection(service, "analysis", "appendices")
    actions.save_subsection(service, "handover", {"title": "Сдача смены"})
    actions.publish(service, "Перестановка")

    composed = draft(demo)
    assert {key: entry.text for key, entry in composed.entries.items()} == before
    assert composed.entry("handover").heading == "6.5 Сдача смены"
    assert [composed.entry(key).number for key in (own, "analysis")] == ["6.6", "Г"]


def test_a_map_under_review_stays_on_its_version(demo, actor, service):
    submission = approval.submit(actor("station"), demo)
    actions.retire_subsection(service, "handover")
    actions.publish(service, "Сокращение")
    assert "handover" in Map(snapshots.load(approval.under_review(demo).snapshot)).entries
    assert approval.under_review(demo) == submission


def test_every_insert_that_is_offered_can_be_published_in_a_new_subsection(service):
    key = actions.add_subsection(service, "winter", "Все сразу")
    shows = [show for show in offered(working_copy.outline()) if show != "working"]
    actions.save_inserts(service, key, [{"show": show, "intro": "См. {номер}."} for show in shows])
    assert actions.publish(service, "Проба").number == 2


@pytest.mark.django_db
def test_publication_is_refused_with_its_cause(monkeypatch, listening):
    def refused(kind, said, note="Приказ", version=None):
        with pytest.raises(kind, match=said):
            actions.publish(SYSTEM, note, version)

    refused(Conflict, "Неопубликованных изменений нет")
    actions.save_inserts(SYSTEM, "tracks", [{"show": "working"}])
    seen = working_copy.outline().fingerprint()
    refused(Refused, "Опишите, что изменилось", note=" ")
    refused(Refused, "только один раз.*«1.3 Путевое развитие», «Приложение Б. Расчеты»")
    actions.revert_subsection(SYSTEM, "tracks")
    for key in ("records", "reports", "analysis"):
        actions.retire_subsection(SYSTEM, key)
    refused(Stale, "изменил кто-то другой", version=seen)
    refused(Refused, "В разделе «9 .*» не осталось подразделов")
    actions.bring_back_subsection(SYSTEM, "records")
    monkeypatch.setattr(validation, "write_fragment", lambda document: 1 / 0)
    refused(Refused, "не удалось составить карту станции без данных")
    assert (outline_versions.current().number, listening) == (1, [])


@pytest.mark.django_db
def test_a_failing_receiver_undoes_the_publication():
    def fail(**kwargs):
        raise RuntimeError

    actions.retire_subsection(SYSTEM, "handover")
    standard_changed.connect(fail)
    try:
        with pytest.raises(RuntimeError):
            actions.publish(SYSTEM, "Приказ")
    finally:
        standard_changed.disconnect(fail)
    assert set(OutlineVersion.objects.values_list("number", flat=True)) == {1, None}


def at_once(*jobs):
    start = Barrier(len(jobs))

    def run(job):
        start.wait()
        try:
            return job()
        except Conflict as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(jobs)) as pool:
        return list(pool.map(run, jobs))


@pytest.mark.django_db(transaction=True)
def test_two_editors_share_one_copy_and_of_two_publishers_one_wins(listening):
    at_once(*(lambda key=key: actions.retire_subsection(SYSTEM, key) for key in ("handover", "analysis")))
    assert OutlineVersion.objects.filter(number=None).count() == 1
    seen = working_copy.outline().fingerprint()

    outcomes = at_once(*[lambda: actions.publish(SYSTEM, "Приказ", seen)] * 2)

    assert {type(each) for each in outcomes} == {OutlineVersion, Conflict}
    assert listening == [(SYSTEM, True, 2)]
    assert {each.key for each in outline_versions.current().subsections() if each.retired} == {
        "handover",
        "analysis",
    }


def test_the_count_of_touched_maps_against_composing_each_whole(demo, service):
    write_both(demo)
    one_step = [{"code": "1", "name": "Подача", "minutes": 7, "performer": "Машинист"}]
    figures.save_chart(SYSTEM, demo, "placing", one_step)
    Draft.objects.exclude(station__esr__in=["149003", "149126", "149234"]).delete()
    published = outline_versions.current()
    snapshots = snapshots_of(list(Station.objects.exclude(draft=None).select_related("division"))).values()
    before = [digest(Map(each)) for each in snapshots]

    def counts(action, *arguments):
        action(service, *arguments)
        outline = working_copy.outline()
        after = (digest(Map(each.under(outline))) for each in snapshots)
        found = impact.measure(published, outline).drafts, sum(map(bool, map(touched, before, after)))
        actions.discard(service)
        return found

    everyone = len(snapshots)
    assert counts(actions.save_subsection, "tracks", {"hint": "Не печатается."}) == (0, 0)
    assert counts(actions.save_subsection, "handover", {"text": "Иначе."}) == (everyone - 1, everyone - 1)
    assert counts(actions.retire_subsection, "analysis") == (everyone, everyone)
    for change in (
        (actions.save_subsection, "sidings", {"absent": "Не примыкают."}),
        (actions.save_chart, "placing", [{**one_step[0], "minutes": 9}]),
    ):
        estimate, exact = counts(*change)
        assert 0 < exact <= estimate < everyone


def test_the_count_can_read_every_placeholder_and_condition(service):
    every = [f"{{{name}}}" for name in PLACEHOLDERS] + [f"{{если {name}}}да{{конец}}" for name in CONDITIONS]
    actions.save_subsection(service, "handover", {"text": " ".join(every)})
    assert (
        impact.measure(outline_versions.current(), working_copy.outline()).drafts == Draft.objects.count() > 0
    )


def test_only_editions_in_force_are_counted_and_paper_ones_apart(demo, service, edition):
    approval.register_paper_edition(service, Station.objects.get(esr="141302"), timezone.localdate())
    later = {"approved_on": edition.approved_on, "snapshot": edition.snapshot}
    Edition.objects.create(station=demo, number=2, effective_from=edition.effective_from, **later)

    actions.save_subsection(service, "sidings", {"absent": "Не примыкают."})  # Уречье has sidings
    found = impact.measure(outline_versions.current(), working_copy.outline())
    assert (found.editions, found.all_editions, found.on_paper) == (0, 1, 1)
    actions.save_subsection(service, "sidings", {"text": "Примыкают."})
    assert impact.measure(outline_versions.current(), working_copy.outline()).editions == 1
