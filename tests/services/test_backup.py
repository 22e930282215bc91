"""Moving a site from SQLite to PostgreSQL and back, with the real commands."""

import json
from pathlib import Path

import pytest

from tests.services.conftest import database_url, new_database
from tests.services.processes import Installation

RELEASE = max((Path(__file__).parents[1] / "backup" / "releases").glob("*.zip"))

# jsonb reorders keys, so this holds what is made from JSON too: hashes, a map, and a comparison.
DESCRIBE = """
import json
from stations.schema.table import fingerprint
from techmap.composer import comparison
from techmap.composer.composing.map import Map
from techmap.composer.composing.plain_text import digest
from techmap.maps import edition_queries, snapshots
from tests.backup.sites import records, stored_files

edition = Edition.objects.get(station__esr="149003")
draft = edition_queries.digest_of(edition.station, "draft")
assert all(fingerprint(each.content) == each.digest for each in OutlineVersion.objects.all())
print(json.dumps({
    "records": records(),
    "files": sorted(stored_files()),
    "snapshot": fingerprint(edition.snapshot),
    "edition": digest(Map(snapshots.load(edition.snapshot))),
    "draft": draft,
    "changes": repr(comparison.compare(edition.printed, draft)),
}, default=str))
"""


@pytest.fixture
def installation(tmp_path):
    def make(name, **variables):
        (tmp_path / name).mkdir()
        return Installation(tmp_path / name, **variables)

    return make


@pytest.fixture
def sqlite(installation):
    with installation("sqlite") as site:
        site.run("restore", RELEASE)
        yield site


@pytest.fixture
def postgres(installation):
    with new_database() as name, installation("postgres", database_url=database_url(name)) as site:
        yield site


def test_from_sqlite_to_postgresql_and_back(sqlite, postgres, installation, tmp_path):
    original = json.loads(sqlite.shell(DESCRIBE))
    sqlite.run("backup", tmp_path / "out.zip")

    postgres.run("restore", tmp_path / "out.zip")

    assert json.loads(postgres.shell(DESCRIBE)) == original
    postgres.run("verify_editions")
    postgres.run("backup", tmp_path / "back.zip")
    highest = max(change["id"] for change in original["records"]["stations.change"])
    assert postgres.shell("print(Change.objects.create(subject='').pk)") == str(highest + 1)

    with installation("back") as back:
        back.run("restore", tmp_path / "back.zip")
        assert json.loads(back.shell(DESCRIBE)) == original


def test_a_value_that_only_sqlite_holds_is_named_and_nothing_is_left(sqlite, postgres, tmp_path):
    sqlite.shell("Track.objects.filter(pk=1).update(number='9' * 500)")
    sqlite.run("backup", tmp_path / "out.zip")

    restore = postgres.techmap("restore", tmp_path / "out.zip")

    assert restore.wait() == 1
    assert "(таблица stations.track): value too long" in restore.output
    assert postgres.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'") == []
    postgres.run("migrate", "--verbosity", 0)
    postgres.run("restore", RELEASE)
