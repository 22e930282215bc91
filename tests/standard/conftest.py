import pytest
from django.utils import timezone

from techmap.maps.actions import approval


@pytest.fixture
def service(demo, actor):
    return actor("service")


@pytest.fixture
def edition(demo, actor, quick_files):
    """The first edition of Уречье, in force from today."""
    submission = approval.submit(actor("station"), demo)
    approval.agree(actor("reviewer"), demo, submission.pk)
    return approval.approve(actor("approver"), demo, submission.pk, timezone.localdate())
