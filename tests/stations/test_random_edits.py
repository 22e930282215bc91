"""Random edits to the demo's lines, sections and facts never break a map, a page or the plan.

TECHMAP_TEST_SEEDS=30 tries more seeds than the suite does.
"""

import json
import logging
import os
from collections import Counter
from contextlib import suppress
from itertools import pairwise
from random import Random

import pytest
from django.utils import timezone

from stations.access import SYSTEM
from stations.actions import save_facts, save_line_stops
from stations.errors import InvalidRows
from stations.models import Line, SectionEnd, Station
from stations.tables.catalogue import FACT_TABLES
from stations.tables.network import APPROACHES, LINE_STOPS, SECTIONS
from techmap.composer.checks import findings
from techmap.composer.composing.map import Map
from techmap.composer.composing.plain_text import digest
from techmap.maps.actions import approval
from techmap.maps.models import Submission
from techmap.maps.snapshots import snapshot_of
from techmap.site.demo.forecast import load_forecast
from techmap.site.demo.graph import load_graph
from tests.backup.sites import run
from tests.maps.life import approve
from tests.stations.lines import named, stored, texts

SEEDS = int(os.environ.get("TECHMAP_TEST_SEEDS", "2"))
STEPS = 7
APPROVED = ("Уречье", "Жодино")
#: The edits gather around the stations that have editions.
NEAR = (*APPROVED, "Некраши", "Верхутино", "Старые Дороги", "Красное-Знамя", "Борисов")


def joined_by_lines():
    chains = ([row["station"]["esr"] for row in LINE_STOPS.rows(line)] for line in Line.objects.all())
    return {frozenset(pair) for chain in chains for pair in pairwise(chain)}


def in_use():
    ends = SectionEnd.objects.filter(section__is_set_aside=False)
    return set(map(frozenset, ends.values_list("station__esr", "neighbour__esr")))


def typed_values():
    """By the two ends, as the tables show them. The lengths that this test types end in ,5."""
    return {
        (end.station.esr, end.neighbour.esr, name): value
        for end in SectionEnd.objects.select_related("station", "neighbour", "section")
        for name, value in (SECTIONS.row(end) | APPROACHES.row(end)).items()
        if name not in ("id", "neighbour") and value not in (None, "") and (name != "length_km" or value % 1)
    }


class Editor:
    def __init__(self, seed):
        self.random = Random(seed)
        self.lines = [*Line.objects.all(), Line.objects.create(code="ветка", name="Ветка")]
        self.history = {line: [LINE_STOPS.rows(line)] for line in self.lines}
        self.line, self.planned = self.lines[0], []

    def step(self):
        self.station, self.planned = named(self.random.choice(NEAR)), []
        edit = self.random.choice([self.stops, self.stops, self.stops, self.sections, self.cell, self.cell])
        with suppress(InvalidRows):
            edit()
            return edit.__name__

    def stops(self):
        random = self.random
        self.line = line = random.choices(self.lines, [3, 3, 1])[0]
        rows = LINE_STOPS.rows(line)
        places = [n for n, row in enumerate(rows) if row["station"]["name"] in NEAR]
        at = random.choice(places or [0])
        match random.choice(["remove", "remove", "insert", "move", "km", "reverse", "back"]) if rows else "":
            case "remove":
                del rows[at]
            case "move":
                rows.insert(random.randrange(len(rows)), rows.pop(at))
            case "km":
                rows[at]["km"] = random.choice([None, random.randrange(100)])
            case "reverse":
                rows.reverse()
            case "back":
                rows = random.choice(self.history[line])
            case _:
                others = Station.objects.exclude(stops__line=line).filter(name__in=NEAR)
                for station in random.sample(list(others), 1 if rows else 2):
                    rows.insert(at, {"station": station.esr, "km": random.randrange(100)})
        self.save_stops(line, rows)

    def save_stops(self, line, rows):
        before, typed, joined = stored(), typed_values(), joined_by_lines()
        waiting = list(Submission.objects.filter(status="review"))
        preview = save_line_stops(SYSTEM, line, rows, dry_run=True)
        assert stored() == before

        saved = save_line_stops(SYSTEM, line, rows)

        self.history[line].append(list(saved))
        assert saved.consequences == preview.consequences
        assert typed_values() == typed
        assert set(map(frozenset, pairwise(row["station"]["esr"] for row in saved))) <= in_use()
        dropped = joined - joined_by_lines()
        kept = set(map(frozenset, SectionEnd.objects.values_list("station__esr", "neighbour__esr")))
        assert not dropped & in_use()
        assert dropped & kept == dropped & {frozenset(key[:2]) for key in typed}
        withdrawn = [each.station.name for each in waiting if not approval.under_review(each.station)]
        assert [text.partition(":")[0] for text in texts(saved.consequences, "map.withdrawn")] == withdrawn
        self.planned = [text.partition(":")[0] for text in texts(saved.consequences, "map.planned")]

    def sections(self):
        rows = SECTIONS.rows(self.station)
        if rows and self.random.random() < 0.6:
            del rows[self.random.randrange(len(rows))]
        else:
            rows.append({"neighbour": self.random.choice(NEAR), "main_tracks": self.random.choice([1, None])})
        save_facts(SYSTEM, self.station, SECTIONS, rows)

    def cell(self):
        random = self.random
        others = [FACT_TABLES["general"], FACT_TABLES["tracks"], random.choice(list(FACT_TABLES.values()))]
        table = random.choice([SECTIONS, SECTIONS, APPROACHES, *others])
        rows = table.rows(self.station)
        for row in random.sample(rows, min(len(rows), 2)):
            columns = [column for column in table.columns if not column.frozen]
            for column in random.sample(columns, random.randint(1, len(columns))):
                row[column.name] = self.value(column, row[column.name])
        save_facts(SYSTEM, self.station, table, rows)

    def value(self, column, present):
        if not column.required and self.random.random() < 0.2:
            return None
        if column.name == "length_km":
            return self.random.randrange(30) + 0.5
        if column.is_number:
            return self.random.choice([column.least, column.most, present])
        return self.random.choice(list(column.choices) or [present])


@pytest.fixture
def errors(caplog):
    """The sweep goes on past a station that fails, and only logs the failure."""
    logger = logging.getLogger("techmap")
    logger.addHandler(caplog.handler)
    yield lambda: [record.getMessage() for record in caplog.records if record.levelno >= logging.ERROR]
    logger.removeHandler(caplog.handler)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_sweep_never_raises(seed, demo, quick_files, signed_in, errors):
    load_graph(SYSTEM)
    load_forecast(SYSTEM)
    for name in APPROVED:
        approve(named(name))
    approval.submit(SYSTEM, named("Верхутино"))
    editor, client, done = Editor(seed), signed_in("service"), Counter()
    forecast = demo.stops.get().line.forecasts.get().get_absolute_url()

    for step in range(STEPS):
        done[editor.step()] += 1

        plan = {item["esr"]: item["reasons"] for item in json.loads(run("plan_revisions", "--json"))}
        assert errors() == []
        for name in editor.planned:
            assert "facts_changed" in [reason["code"] for reason in plan[named(name).esr]]
        composed = Map(snapshot_of(editor.station))
        assert digest(composed).sections
        findings(composed, timezone.localdate())
        approved, line = named(APPROVED[step % 2]).get_absolute_url(), editor.line.get_absolute_url()
        in_turn = [line, f"{line}graph/draft/", forecast, "/"]
        for page in (approved, f"{approved}plan/", in_turn[step % len(in_turn)]):
            assert client.get(page).status_code == 200, page
    assert done["stops"]
    assert done[None] < STEPS / 2  # refused as invalid
