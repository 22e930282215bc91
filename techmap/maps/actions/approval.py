"""The life of a map: submit, agree, return, withdraw, approve.

A step names the submission that its author was looking at, and is claimed under the station's lock,
so of two people acting at once only one wins.
"""

from datetime import date, timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from stations.access import Actor, Right, lock
from stations.errors import Conflict, Forbidden, NotFound, Refused
from stations.models import Station
from stations.text import show_date, tidy_lines
from techmap.accounts.models import User
from techmap.composer.checks import findings
from techmap.composer.checks.finding import Finding
from techmap.composer.composing.document import Imprint, PastEdition, Signature
from techmap.composer.composing.map import Map
from techmap.composer.composing.plain_text import DIGEST, digest, touched
from techmap.document.tree import Gap
from techmap.maps import files, printing, program, snapshots
from techmap.maps.actions.drafts import start_draft
from techmap.maps.models import Edition, Submission
from techmap.maps.signals import edition_recorded
from techmap.maps.snapshots import snapshot_of

__all__ = [
    "MAX_LEAD",
    "MAX_NOTE",
    "GapsRemain",
    "Status",
    "Unexplained",
    "agree",
    "approve",
    "note",
    "register_paper_edition",
    "send_back",
    "submit",
    "under_review",
    "void_if_edited",
    "withdraw",
]

Status = Submission.Status
MAX_NOTE = 4000
MAX_LEAD = timedelta(days=366)
NEW_GAPS = (
    "Карту нельзя утвердить: после обновления программы в ней появились пробелы. "
    "Станции нужно заполнить их и отправить карту заново"
)


class GapsRemain(Refused):
    code = "gaps_remain"

    def __init__(
        self, gaps: list[Gap], refusal: str = "Карту нельзя отправить, пока в ней есть пробелы"
    ) -> None:
        listed = "".join(f"\n– {gap.label}" for gap in gaps)
        super().__init__(f"{refusal}:{listed}")
        self.gaps = gaps

    def details(self) -> dict[str, Any]:
        return {"gaps": [{"label": gap.label, "url": gap.href} for gap in self.gaps]}


class Unexplained(Refused):
    code = "findings_unexplained"

    def __init__(self, found: list[Finding]) -> None:
        super().__init__(f"Карту нельзя отправить, пока есть противоречия без объяснения: {len(found)}.")
        self.findings = found

    def details(self) -> dict[str, Any]:
        listed = [{"key": f.key, "code": f.code, "text": f.text, "url": f.href} for f in self.findings]
        return {"findings": listed}


def note(typed: str, missing: str = "") -> str:
    """A remark or reason. ``missing`` is the refusal, if one is required."""
    text = tidy_lines(typed)
    if missing and not text:
        raise Refused(missing)
    if len(text) > MAX_NOTE:
        raise Refused(f"Не более {MAX_NOTE} знаков, а введено {len(text)}.")
    return text


def under_review(station: Station) -> Submission | None:
    return station.submissions.filter(status=Status.REVIEW).first()


@transaction.atomic
def submit(actor: Actor, station: Station, summary: str = "") -> Submission:
    start_draft(actor, station)
    if under_review(station):
        raise Conflict("Карта уже на согласовании.")
    composed = Map(snapshot_of(station))
    if gaps := composed.gaps:
        raise GapsRemain(gaps)
    if not composed.snapshot.station.division:
        raise GapsRemain([Gap("отделение (его указывает служба перевозок)")])
    if settings.REQUIRE_EXPLANATIONS and (
        unexplained := [each for each in findings(composed, timezone.localdate()) if not each.explanation]
    ):
        raise Unexplained(unexplained)
    summary = note(summary) or _what_changed(station, composed)
    actor.log(station, "Карта отправлена на согласование", reason=summary, code="submission.sent")
    return station.submissions.create(
        snapshot=composed.snapshot.dump(),
        program=program.program_mark(),
        summary=summary,
        submitted_by_id=actor.user_id,
    )


def _what_changed(station: Station, composed: Map) -> str:
    last = station.editions.first()
    if last is None or (printed := last.printed) is None:
        return "Карта переработана полностью" if last else "Первая редакция"
    names = [section.number or f"«{section.title}»" for section in touched(printed, digest(composed))]
    return f"Изменения: {', '.join(names)}" if names else "Переутверждение без изменений"


def _claim(station: Station, submission_id: int) -> Submission:
    lock(station)
    return _still_open(station, submission_id)


def _still_open(station: Station, submission_id: int) -> Submission:
    submission = station.submissions.filter(pk=submission_id).first()
    if submission is None:
        raise NotFound("У этой станции нет такой отправки на согласование.")
    if submission.status != Status.REVIEW:
        raise Conflict(f"Эта карта уже {submission.get_status_display()}. Обновите страницу.")
    return submission


def _close(actor: Actor, submission: Submission, status: str, subject: str, reason: str = "") -> None:
    submission.status, submission.closing_reason = status, reason
    submission.closed_by_id, submission.closed_at = actor.user_id, timezone.now()
    submission.save(update_fields=["status", "closing_reason", "closed_by", "closed_at"])
    actor.log(submission.station, subject, reason=reason, code=f"submission.{status}")


def _not_the_author(actor: Actor, submission: Submission, verb: str) -> None:
    if actor.user_id is not None and actor.user_id == submission.submitted_by_id:
        raise Forbidden(f"Нельзя {verb} карту, которую вы сами отправили.")


@transaction.atomic
def agree(actor: Actor, station: Station, submission_id: int) -> None:
    actor.require(Right.REVIEW, station)
    submission = _claim(station, submission_id)
    _not_the_author(actor, submission, "согласовать")
    if submission.agreements.get_or_create(user_id=actor.signatory())[1]:
        actor.log(station, "Карта согласована", code="submission.agreed")


@transaction.atomic
def send_back(actor: Actor, station: Station, submission_id: int, reason: str) -> None:
    if not actor.can(Right.APPROVE, station):
        actor.require(Right.REVIEW, station)
    reason = note(reason, "Укажите, почему карта возвращается.")
    _close(actor, _claim(station, submission_id), Status.RETURNED, "Карта возвращена на доработку", reason)


@transaction.atomic
def withdraw(actor: Actor, station: Station, submission_id: int) -> None:
    actor.require(Right.EDIT_DRAFT, station)
    _close(actor, _claim(station, submission_id), Status.WITHDRAWN, "Карта отозвана")


def void_if_edited(actor: Actor, station: Station) -> None:
    """Agreements are given to one text: an edit after submission withdraws it. Called within the edit."""
    if not station.submissions.filter(status=Status.REVIEW).exists():
        return
    lock(station)
    submission, today = under_review(station), snapshot_of(station)
    if submission and snapshots.load(submission.snapshot).data.own_work() != today.data.own_work():
        reason = "После отправки изменились данные или текст; полученные согласования недействительны."
        _close(actor, submission, Status.WITHDRAWN, "Карта отозвана", reason)


def approve(
    actor: Actor, station: Station, submission_id: int, effective_from: date, *, today: date | None = None
) -> Edition:
    """Files are made first, outside any transaction; the edition then appears whole or not at all."""
    actor.require(Right.APPROVE, station)
    today = today or timezone.localdate()
    submission = _still_open(station, submission_id)
    _not_the_author(actor, submission, "утвердить")
    if not today <= effective_from <= today + MAX_LEAD:
        raise Refused(
            f"Дата введения в действие должна быть с {show_date(today)} по {show_date(today + MAX_LEAD)}."
        )
    imprint = _imprint(actor, submission, today, effective_from)
    composed = Map(snapshots.load(submission.snapshot))
    if gaps := composed.gaps:  # a release installed since the submission may ask for more facts
        raise GapsRemain(gaps, NEW_GAPS)
    hashes = {
        f"{kind}_sha256": files.store(data)
        for kind, data in printing.write_all(printing.document_of(composed, imprint)).items()
    }
    with transaction.atomic():
        submission = _claim(station, submission_id)
        if _imprint(actor, submission, today, effective_from) != imprint:
            raise Conflict("Пока готовились файлы, изменился лист согласования. Утвердите карту еще раз.")
        edition = station.editions.create(
            number=_next_number(station),
            submission=submission,
            approved_by_id=actor.user_id,
            approved_on=today,
            effective_from=effective_from,
            summary=submission.summary,
            snapshot=composed.snapshot.dump(),
            digest=DIGEST.dump(digest(composed)),
            **hashes,
        )
        subject = f"Утверждена редакция № {edition.number}, вводится с {show_date(effective_from)}"
        _close(actor, submission, Status.APPROVED, subject)
        edition_recorded.send(Edition, edition=edition, actor=actor)
    return edition


def _next_number(station: Station) -> int:
    return (station.editions.aggregate(last=Max("number"))["last"] or 0) + 1


def _imprint(actor: Actor, submission: Submission, today: date, effective_from: date) -> Imprint:
    number, user = _next_number(submission.station), User.objects.get(pk=actor.signatory())
    author, agreements = printing.signatures(submission)
    approver = Signature(user.post, user.full_name, today)
    editions = (
        *printing.past_editions(submission.station),
        PastEdition(number, today, effective_from, submission.summary),
    )
    return Imprint(today.year, number, effective_from, approver, author, agreements, editions)


@transaction.atomic
def register_paper_edition(actor: Actor, station: Station, approved_on: date, remark: str = "") -> Edition:
    """Record a map approved before this system, so that the plan is true from the first day."""
    actor.require(Right.MANAGE)
    lock(station)
    if approved_on > timezone.localdate():
        raise Refused("Дата утверждения не может быть в будущем.")
    if station.editions.exclude(pdf_sha256="").exists():
        raise Conflict("У станции уже есть редакция, утвержденная в системе.")
    # A mistyped date is put right by registering again: the latest record is the one in force.
    edition = station.editions.create(
        number=_next_number(station),
        approved_on=approved_on,
        effective_from=approved_on,
        summary=note(remark) or "Утверждена на бумаге",
    )
    actor.log(
        station,
        "Учтена карта, утвержденная на бумаге",
        after=show_date(approved_on),
        reason=note(remark),
        code="edition.on_paper",
    )
    edition_recorded.send(Edition, edition=edition, actor=actor)
    return edition
