import gc
import shutil
import subprocess

import pytest
from django.conf import settings
from django.core.cache import cache
from django.core.handlers.wsgi import WSGIHandler
from django.db import transaction
from django.test import Client, TransactionTestCase, override_settings

from stations.access import Actor
from stations.models import Change, Station
from techmap.accounts.models import User
from techmap.celery import app
from techmap.jobs.scheduler import scheduled_tasks
from tests.live_requests import LiveRequests
from tests.stored_rows import StoredRows

pytest_plugins = ["tests.selection"]


def pytest_collection_finish():
    """Python would spend a seventh of the run looking for garbage, mostly among the imported modules."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(50_000, 10, 10)


@pytest.fixture(autouse=True, scope="session")
def celery_configured():
    """Celery and the tasks read the settings once, so they must do it before a test overrides any."""
    app.conf.get("beat_schedule")
    scheduled_tasks()


@pytest.fixture(autouse=True)
def empty_cache():
    cache.clear()


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    """Gives the rows of a newly migrated database, with which every test starts.

    After a test that commits they are put back. Django would empty the tables and fill them anew, which
    takes longer and gives the divisions other ids than the demo's stored rows refer to.
    """
    with django_db_blocker.unblock():
        migrated = StoredRows()
    requests = LiveRequests()

    def put_back(case):
        with requests.held_off():
            migrated.put_back()

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(WSGIHandler, "__call__", requests.counting(WSGIHandler.__call__))
        patch.setattr(TransactionTestCase, "_fixture_teardown", put_back)
        yield migrated


def load_demo_quietly():
    """The demo less the log of entering it, so that a test finds in the log only what it did itself."""
    from techmap.site.demo.railway import LOADED, load_railway

    last = Change.objects.order_by("pk").values_list("pk", flat=True).last() or 0
    load_railway()
    Change.objects.filter(pk__gt=last).exclude(code=LOADED).exclude(code__startswith="user.").delete()


@pytest.fixture(scope="session")
def stored_demo(django_db_setup, django_db_blocker, tmp_path_factory):
    """The tables that loading the demo changes, and a folder with the files that it stores."""
    files = tmp_path_factory.mktemp("demo-files")
    with django_db_blocker.unblock(), override_settings(FILES_DIR=files), transaction.atomic():
        load_demo_quietly()
        rows = StoredRows().without(django_db_setup)
        transaction.set_rollback(True)
    return rows, files


@pytest.fixture
def demo(db, django_db_setup, stored_demo):
    """The demo's register, facts, drafts and users, before any approval. Gives Уречье."""
    stored, files = stored_demo
    if django_db_setup.still_fill(stored.rows):
        stored.put_back()
        shutil.copytree(files, settings.FILES_DIR, dirs_exist_ok=True)
    else:  # an earlier fixture has stored something, which the copy would replace
        load_demo_quietly()
    return Station.objects.get(esr="149003")


@pytest.fixture
def actor(db):
    """``actor("reviewer")``: the user of that name, as actions take them."""
    return lambda username: Actor.of(User.objects.get(username=username))


@pytest.fixture
def signed_in(db):
    """``signed_in("station")``: a client with that user's session."""

    def sign_in(username):
        client = Client()
        client.force_login(User.objects.get(username=username), "django.contrib.auth.backends.ModelBackend")
        return client

    return sign_in


@pytest.fixture
def quick_files(monkeypatch):
    """Approval with HTML in place of the Word and PDF files, for tests that never open them."""
    from techmap.maps import printing

    def write_all(document):
        fragment = printing.write(document, "fragment")
        return {kind: kind.encode() + fragment for kind in ("docx", "pdf", "html")} | {"fragment": fragment}

    monkeypatch.setattr(printing, "write_all", write_all)


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    """``libreoffice({"map": docx}, "pdf")``: each named DOCX as LibreOffice saves it in that format."""
    profile = f"-env:UserInstallation={tmp_path_factory.mktemp('libreoffice-profile').as_uri()}"

    def convert(files, kind):
        folder = tmp_path_factory.mktemp("libreoffice")
        for name, data in files.items():
            (folder / f"{name}.docx").write_bytes(data)
        command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", "saved"]
        sources = [f"{name}.docx" for name in files]
        subprocess.run([*command, *sources], cwd=folder, check=True, capture_output=True, timeout=180)
        return {name: (folder / "saved" / f"{name}.{kind}").read_bytes() for name in files}

    return convert


@pytest.fixture(scope="session")
def installation():
    """``installation(folder)``: the product with a data folder and processes of its own."""
    from tests.services.processes import Installation

    return Installation
