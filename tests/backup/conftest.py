import pytest
from django.utils import timezone

from techmap.maps.actions import approval, drafts
from tests.backup.sites import picture, run


@pytest.fixture
def store(transactional_db, settings, tmp_path):
    """Real transactions, and stored files of the test's own."""
    settings.FILES_DIR = tmp_path / "files"


@pytest.fixture
def edition(store, demo, actor, quick_files):
    drafts.add_picture(actor("station"), demo, picture())
    submission = approval.submit(actor("station"), demo)
    return approval.approve(actor("approver"), demo, submission.pk, timezone.localdate())


@pytest.fixture
def path(tmp_path):
    (tmp_path / "backups").mkdir()
    return tmp_path / "backups" / "копия.zip"


@pytest.fixture
def backup(edition, path):
    run("backup", path)
    return path
