import pytest
from django.core.cache import cache
from django.test import Client

from stations.access import Actor
from stations.models import Station
from techmap.accounts.models import User
from techmap.celery import app
from techmap.jobs.scheduler import scheduled_tasks


@pytest.fixture(autouse=True, scope="session")
def celery_configured():
    """Celery and the tasks read the settings once, so they must do it before a test overrides any."""
    app.conf.get("beat_schedule")
    scheduled_tasks()


@pytest.fixture(autouse=True)
def empty_cache():
    cache.clear()


@pytest.fixture
def demo(db):
    """The demo's register, facts, drafts and users, before any approval. Gives Уречье."""
    from techmap.site.demo import load_railway

    load_railway()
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
