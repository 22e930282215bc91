import io
from zipfile import ZipFile

import pytest

from stations.models import Division
from techmap.jobs import actions
from techmap.maps import printing


@pytest.fixture(autouse=True)
def exports_folder(settings, tmp_path):
    settings.EXPORTS_DIR = tmp_path / "exports"


@pytest.fixture
def railway(transactional_db, demo):
    """The demo, committed: maps are rendered in threads, which have connections of their own."""
    return demo


@pytest.fixture
def printer(monkeypatch):
    """Stands in for rendering. ``printer.faults[name]`` lists what that station's next renders raise."""

    def print_map(snapshot, imprint, kind, part=""):
        print_map.calls.append(snapshot.name)
        if faults := print_map.faults.get(snapshot.name):
            raise faults.pop(0)
        return f"{kind} of {snapshot.name}".encode()

    print_map.calls, print_map.faults = [], {}
    monkeypatch.setattr(printing, "snapshot_file", print_map)
    return print_map


@pytest.fixture
def order(railway, actor):
    """Orders the maps of the Могилевское division."""

    def place(username="reviewer", source="drafts", formats="pdf"):
        return actions.export_division(
            actor(username), Division.objects.get(name="Могилевское"), source, formats
        )

    return place


@pytest.fixture
def unpack():
    def read(export):
        export.refresh_from_db()
        with ZipFile(io.BytesIO(export.path.read_bytes())) as archive:
            return {name: archive.read(name) for name in archive.namelist()}

    return read
