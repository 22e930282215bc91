"""What those who decide on a submission must know besides the map's text."""

from dataclasses import dataclass

from django.utils import timezone

from techmap.composer.checks import findings
from techmap.composer.checks.finding import Finding
from techmap.composer.composing.map import Hideable, Map
from techmap.maps.models import Draft, Submission


@dataclass(frozen=True)
class SentFinding:
    finding: Finding  # with the explanation that was sent
    #: While the review lasts, what the station has put in that explanation's place; empty if it took it back.
    later: str | None = None


@dataclass(frozen=True)
class Review:
    findings: list[SentFinding]
    hidden: list[Hideable]
    prints_textbook_norms: bool

    @property
    def unexplained(self) -> int:
        return sum(not each.finding.explanation for each in self.findings)


def review_of(submission: Submission, composed: Map) -> Review:
    """``composed`` is the submission's own map. A closed one is checked as of the day when it was closed."""
    sent = composed.snapshot.data.explanations
    drafts = Draft.objects.filter(station=submission.station_id).values_list("explanations", flat=True)
    now = (drafts.first() or {}) if submission.status == Submission.Status.REVIEW else sent

    def later(statement: str) -> str | None:
        return None if now.get(statement) == sent.get(statement) else now.get(statement, "")

    found = findings(composed, timezone.localdate(submission.closed_at))
    return Review(
        [SentFinding(each, later(each.statement)) for each in unexplained_first(found)],
        [each for each in composed.hideable if each.reason],
        composed.prints_textbook_norms,
    )


def unexplained_first(found: list[Finding]) -> list[Finding]:
    return sorted(found, key=lambda finding: bool(finding.explanation))
