"""Archives of earlier releases. If a change of the code breaks these, mend the code."""

import hashlib
import io
from datetime import UTC, datetime, time, timedelta
from decimal import Decimal
from importlib.metadata import version
from pathlib import Path
from uuid import UUID

import docx
import pypdf
import pytest
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import JSONField, Value
from PIL import Image

from stations.access import SYSTEM
from stations.models import Station
from techmap.accounts.models import User
from techmap.forecasts import actions as forecasts
from techmap.forecasts.models import Forecast
from techmap.intake.models import TrayItem
from techmap.maps import pictures
from techmap.maps.models import Norm
from tests.backup.sites import records, run, start_afresh

RELEASES = sorted(Path(__file__).with_name("releases").glob("*.zip"))


def test_this_release_has_left_its_archive():
    assert version("techmap") in [path.stem for path in RELEASES]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_a_release_opens_whole(release, store, signed_in):
    run("restore", release)

    station, staff = Station.objects.get(esr="149003"), signed_in("station")
    assert {user.username: user.has_usable_password() for user in User.objects.all()} == dict.fromkeys(
        ["station", "reviewer", "approver", "service", "dispatcher", "reader", "admin"], False
    )
    assert station.name == "Уречье"

    def page(address):
        response = staff.get(address)
        assert response.status_code == 200, address
        return response.getvalue()

    draft = page("/stations/149003/draft/preview/").decode()
    assert "Текст проекта после утверждения." in draft
    assert "ОАО «Условный элеватор»" in draft  # from the table of sidings
    assert Image.open(io.BytesIO(page(pictures.address(station.pictures.get().sha256)))).size == (40, 30)

    edition = station.editions.get()
    word, pdf = (page(f"/stations/149003/editions/1/map.{kind}") for kind in ("docx", "pdf"))
    assert hashlib.sha256(word).hexdigest() == edition.docx_sha256
    assert hashlib.sha256(pdf).hexdigest() == edition.pdf_sha256
    assert "Текст первой редакции." in [each.text for each in docx.Document(io.BytesIO(word)).paragraphs]
    assert "Уречье" in pypdf.PdfReader(io.BytesIO(pdf)).pages[0].extract_text()
    assert "Текст первой редакции." in page("/stations/149003/editions/1/").decode()
    assert "утверждения" in page("/stations/149003/editions/compare/").decode()
    assert [each.user.username for each in edition.submission.agreements.all()] == ["reviewer"]
    assert [each.user.username for each in edition.acknowledgements.all()] == ["station"]
    assert Station.objects.get(esr="149022").editions.get().on_paper
    assert "Проверено редакций: 1, рисунков: 1. Все файлы целы." in run("verify_editions")

    run("plan_revisions")  # reads the edition's snapshot and its outline
    assert "Указание из копии." in page("/stations/149003/plan/").decode()


@pytest.mark.slow
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_a_release_keeps_its_train_graph_and_its_corrected_forecast(release, store, signed_in):
    run("restore", release)

    forecast = Forecast.objects.get()
    drawing = signed_in("dispatcher").get(f"/lines/{forecast.line_id}/graph.svg")
    assert "6575" in drawing.getvalue().decode()

    def departure():
        return forecasts.current(forecast).graph.paths["2003"][0][1]

    corrected = departure()
    forecasts.undo(SYSTEM, forecast)
    assert corrected - departure() == 7


@pytest.mark.slow
def test_an_archive_that_lacks_an_app_and_a_norm_is_brought_up_to_date(edition, path):
    run("migrate", "intake", "zero")
    try:
        Norm.objects.filter(key="snow_fill").delete()
        run("backup", path)
    finally:
        run("migrate")
    Norm.objects.filter(key="snow_fill").delete()
    before = records()
    start_afresh()

    run("restore", path)

    assert not TrayItem.objects.exists()
    assert Norm.objects.get(key="snow_fill").value == Decimal("0.85")
    Norm.objects.filter(key="snow_fill").delete()
    assert records() == before
    run("migrate", "--check")


@pytest.fixture
def sample(store, settings):
    """``sample("0001_initial")``: the model of ``tests/backup/later`` after that migration."""
    settings.MIGRATION_MODULES = {"backup": "tests.backup.later"}
    run("migrate", "backup", "0001")
    yield lambda name: MigrationLoader(None).project_state(("backup", name)).apps.get_model("backup.Sample")
    run("migrate", "backup", "zero")


@pytest.mark.slow
def test_an_unknown_model_keeps_every_value_and_passes_through_later_migrations(sample, path):
    values = {
        "touched": datetime(2020, 2, 29, 23, 59, 59, 123456, UTC),
        "clock": time(1, 2, 3, 456789),
        "span": timedelta(days=-3, microseconds=7),
        "amount": Decimal("123456789.000001"),
        "ratio": 0.1 + 0.2,
        "token": UUID(int=2**127 + 1),
        "blob": bytes(range(256)),
        "content": {"я": [1.0, None, "ў\n\u2028"], "bb": 2**70, "a": {}},
    }
    old = sample("0001_initial").objects
    old.create(pk=7, title="two\nlines").divisions.add(old.model.divisions.field.related_model.objects.last())
    old.filter(pk=7).update(**values)
    old.create(pk=8, title="null", content=Value(None, JSONField()))
    run("backup", path)
    run("migrate", "backup", "zero")

    run("restore", path)

    new = sample("0002_rename").objects
    assert list(new.order_by("pk").values_list("pk", "name", "is_new")) == [
        (1, "SEEDED", True),
        (7, "TWO\nLINES", True),
        (8, "NULL", True),
    ]
    assert new.values(*values).get(pk=7) == values
    assert new.get(pk=7).divisions.get().name == "Витебское"
    assert new.get(content__isnull=True).pk == 1  # JSON's null is not SQL's
    if connection.vendor == "sqlite":
        assert list(new.get(pk=7).content) == ["я", "bb", "a"]
