"""The composer by itself, and the rules that keep its declarations able to grow."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured

from stations.models.facts import Track
from stations.models.fields import follows
from stations.schema.columns import Column, title
from stations.schema.table import TableSchema

ROOT = Path(__file__).parents[2]
PROGRAM = """
import sys
sys.modules["django"] = None  # importing it now fails

from techmap.composer.composing.document import Imprint, assemble
from techmap.composer.composing.map import Map
from techmap.composer.snapshot import Snapshot
from techmap.document.html import write_fragment

tracks = [{"id": 1, "number": "3", "purpose": "holding", "useful_length_m": 853}]
stored = {"format": 1, "station": {"esr": "149003", "name": "Уречье"}, "facts": {"tracks": tracks}}
composed = Map(Snapshot.load(stored))
print(write_fragment(assemble(composed, Imprint(2027))))
print(*(gap.label for gap in composed.gaps))
"""


def test_a_map_is_composed_from_plain_data_where_there_is_no_django():
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", PROGRAM], capture_output=True, encoding="utf-8"
    )

    assert done.returncode == 0, done.stderr
    assert "Уречье" in done.stdout
    assert ">853<" in done.stdout and ">60<" in done.stdout  # 853 m hold 60 wagons of 14 m
    assert "контактная сеть пути 3" in done.stdout  # a column that the snapshot lacks is a gap


@pytest.mark.parametrize(
    ("column", "cause"),
    [
        (Column("position", "Разряд"), "another use for the name 'position'"),
        (Column("clean", "Очистка"), "another use for the name 'clean'"),
        (Column("owner", "Владелец", required=True), "needs a default"),
    ],
)
def test_a_column_that_stored_rows_could_not_follow_is_refused(column, cause):
    with pytest.raises(ImproperlyConfigured, match=cause):
        follows(TableSchema("tracks", "Пути", (title("number", "Номер"), column)), but=["number"])(Track)


def test_every_log_entry_is_written_with_a_code():
    calls = [
        (path.name, node)
        for package in ("stations", "techmap")
        for path in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call) and ast.unparse(node.func) in ("actor.log", "SYSTEM.log")
    ]
    assert len(calls) > 20
    assert [(name, call.lineno) for name, call in calls if "code" not in [k.arg for k in call.keywords]] == []
