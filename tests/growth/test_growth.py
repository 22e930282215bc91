"""A site restored from release 0.1.0, with maps under review, meets a release that has more facts."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.growth import next_release


@pytest.mark.slow
def test_new_columns_tables_norms_and_a_calculation_reach_a_running_site(tmp_path):
    steps, grown = Path(__file__).with_name("site_steps.py"), tmp_path / "source"
    next_release.make(grown)

    def run(source, *arguments):
        site = {
            "PYTHONPATH": str(source),
            "DJANGO_SETTINGS_MODULE": "techmap.settings",
            "TECHMAP_DATA_DIR": str(tmp_path / "data"),
            "TECHMAP_DATABASE_URL": "",
        }
        command = [sys.executable, *arguments]
        done = subprocess.run(command, cwd=source, env=os.environ | site, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(next_release.ROOT, steps, "before")

    made = run(grown, "-m", "django", "makemigrations", "--no-input")
    assert "Create model Heater" in made and "Add field ballast to track" in made
    assert "Типовая карта обновлена" in run(grown, "-m", "django", "migrate")

    run(grown, steps, "after")
