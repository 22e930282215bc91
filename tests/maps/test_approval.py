from datetime import timedelta

import pytest
from django.utils import timezone

from stations.access import SYSTEM
from stations.errors import Conflict, Forbidden, Refused
from stations.models import Grant, Role, Station
from techmap.maps import edition_queries, printing
from techmap.maps.actions import approval, drafts, editions
from techmap.maps.models import Edition, Submission
from tests.maps.life import approve, at_once, change

pytestmark = pytest.mark.usefixtures("quick_files")


@pytest.fixture
def sent(demo, actor):
    return approval.submit(actor("station"), demo, "Первая карта")


def today():
    return timezone.localdate()


def test_gaps_stop_a_submission_and_are_listed(demo, actor, signed_in):
    change(demo, "tracks", "3", useful_length_m="")
    with pytest.raises(approval.GapsRemain, match="полезная длина пути 3"):
        approval.submit(actor("station"), demo)
    page = signed_in("station").post("/stations/149003/submissions/")
    assert page.status_code == 400
    assert "/facts/tracks/#useful_length_m" in page.text
    assert not demo.submissions.exists()


def test_the_whole_way_fills_the_sheets_and_the_log(demo, sent, actor):
    approval.agree(actor("reviewer"), demo, sent.pk)
    edition = approval.approve(actor("approver"), demo, sent.pk, today() + timedelta(days=10))
    printed = printing.edition_file(edition, "html").decode().replace("\xa0", " ")
    for expected in ("Первая карта", "Начальник отдела перевозок отделения", f"{today():%d.%m.%Y}"):
        assert expected in printed
    assert "ПРОЕКТ" not in printed
    assert edition_queries.in_force(demo) is None
    log = [(each.user.username, each.subject.split(",")[0]) for each in demo.changes.all()[:3]]
    assert log == [
        ("approver", "Утверждена редакция № 1"),
        ("reviewer", "Карта согласована"),
        ("station", "Карта отправлена на согласование"),
    ]


@pytest.mark.parametrize("username", ["station", "reviewer", "service", "reader", "admin"])
def test_only_an_approver_approves(demo, sent, actor, username):
    with pytest.raises(Forbidden):
        approval.approve(actor(username), demo, sent.pk, today())


def test_nobody_approves_what_they_submitted(demo, actor):
    Grant.objects.create(user_id=actor("approver").user_id, role=Role.STAFF, station=demo)
    submission = approval.submit(actor("approver"), demo)
    with pytest.raises(Forbidden, match="сами отправили"):
        approval.approve(actor("approver"), demo, submission.pk, today())


def test_an_approver_of_another_division_is_refused(demo, sent, actor):
    Grant.objects.filter(role=Role.APPROVER, division=demo.division).delete()
    with pytest.raises(Forbidden):
        approval.approve(actor("approver"), demo, sent.pk, today())


def test_a_date_in_the_past_is_refused(demo, sent, actor):
    with pytest.raises(Refused, match="Дата введения"):
        approval.approve(actor("approver"), demo, sent.pk, today() - timedelta(days=1))


def test_a_return_needs_a_reason_and_shows_it(demo, sent, actor, signed_in):
    with pytest.raises(Refused, match="почему"):
        approval.send_back(actor("reviewer"), demo, sent.pk, " ")
    approval.send_back(actor("reviewer"), demo, sent.pk, "Уточните <b>1.3</b>")
    assert "Уточните &lt;b&gt;1.3" in signed_in("station").get("/stations/149003/").text
    with pytest.raises(Conflict, match="возвращена"):
        approval.approve(actor("approver"), demo, sent.pk, today())


@pytest.mark.parametrize(
    "edit",
    [
        lambda station: change(station, "tracks", "3", useful_length_m="1234"),
        lambda station: drafts.save_section(SYSTEM, station, "general", "<p>Иначе</p>"),
        lambda station: change(
            Station.objects.get(name="Верхутино"), "block-sections", "Уречье", length_km="11"
        ),
    ],
    ids=["fact", "text", "shared section"],
)
def test_an_edit_voids_the_agreements(demo, sent, actor, edit):
    approval.agree(actor("reviewer"), demo, sent.pk)
    edit(demo)
    sent.refresh_from_db()
    assert sent.status == "withdrawn"
    assert not approval.submit(actor("station"), demo).agreements.exists()


def test_a_save_that_changes_nothing_keeps_the_submission(demo, sent):
    change(demo, "tracks", "3")
    assert approval.under_review(demo) == sent


def test_a_failed_render_leaves_no_edition(demo, sent, actor, monkeypatch):
    def fail(document):
        raise printing.RenderingFailed("Сбой")

    monkeypatch.setattr(printing, "write_all", fail)
    with pytest.raises(printing.RenderingFailed):
        approval.approve(actor("approver"), demo, sent.pk, today())
    assert (Edition.objects.count(), approval.under_review(demo)) == (0, sent)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("rival", ["approve", "return", "withdraw"])
def test_of_two_at_once_one_wins(demo, sent, actor, rival):
    approver, reviewer, chief = actor("approver"), actor("reviewer"), actor("station")
    twin = Station.objects.get(pk=demo.pk)
    steps = {
        "approve": lambda: approval.approve(approver, twin, sent.pk, today()),
        "return": lambda: approval.send_back(reviewer, twin, sent.pk, "Причина"),
        "withdraw": lambda: approval.withdraw(chief, twin, sent.pk),
    }
    results = at_once(lambda: approval.approve(approver, demo, sent.pk, today()), steps[rival])
    assert sum(isinstance(result, Conflict) for result in results) == 1
    assert Edition.objects.count() == Submission.objects.filter(status="approved").count()


@pytest.mark.django_db(transaction=True)
def test_two_submissions_at_once_make_one(demo, actor):
    chief, twin = actor("station"), Station.objects.get(pk=demo.pk)
    at_once(lambda: approval.submit(chief, demo), lambda: approval.submit(chief, twin))
    assert demo.submissions.count() == 1


def test_home_pages_show_what_waits(demo, sent, actor, signed_in):
    address = f"/stations/149003/submissions/{sent.pk}/"
    assert address in signed_in("reviewer").get("/").text
    approval.agree(actor("reviewer"), demo, sent.pk)
    assert address not in signed_in("reviewer").get("/").text
    assert address in signed_in("approver").get("/").text


def test_a_bad_date_stays_in_its_field(demo, sent, signed_in):
    address = f"/stations/149003/submissions/{sent.pk}/"
    page = signed_in("approver").post(address, {"step": "approve", "effective_from": "31.02.2027"})
    assert (page.status_code, 'value="31.02.2027"' in page.text) == (400, True)


def test_comments_are_made_and_resolved(demo, actor, signed_in):
    comment = editions.add_comment(actor("reviewer"), demo, "tracks", "Проверьте путь 3")
    chief = signed_in("station")
    assert "Неснятых замечаний: 1" in chief.get("/").text
    assert "Проверьте путь 3" in chief.get("/stations/149003/draft/sections/tracks/").text
    chief.post(f"/stations/149003/comments/{comment.pk}/resolve/")
    assert "Неснятых замечаний" not in chief.get("/").text


def test_a_paper_map_is_registered_with_its_date(demo, actor):
    with pytest.raises(Refused, match="в будущем"):
        approval.register_paper_edition(actor("service"), demo, today() + timedelta(days=1))
    paper = approval.register_paper_edition(actor("service"), demo, today() - timedelta(days=400))
    assert edition_queries.in_force(demo) == paper
    assert approve(demo).number == 2
    with pytest.raises(Conflict):
        approval.register_paper_edition(actor("service"), demo, today())
