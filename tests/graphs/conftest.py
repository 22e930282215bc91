import pytest

from stations.models import Line
from techmap.graphs import actions


@pytest.fixture
def line(demo):
    """Слуцк – Осиповичи I. Odd trains leave Осиповичи I."""
    return Line.objects.get(code="13-099")


@pytest.fixture
def save(line, actor):
    return lambda key, *rows: actions.save_table(actor("service"), line, key, rows)


@pytest.fixture
def published(line, save, actor):
    """Train 2101 keeps a timetable from Верхутино to Некраши; two others are left to the builder."""
    save(
        "trains",
        {"number": "2101", "category": "freight"},
        {"number": "2001", "category": "freight", "ready": "12:00"},
        {"number": "2002", "category": "freight", "ready": "12:10"},
    )
    save(
        "calls",
        {"number": "2101", "station": "Верхутино", "departure": "23:40"},
        {"number": "2101", "station": "Уречье", "arrival": "23:58", "departure": "0:10", "stop_min": 5},
        {"number": "2101", "station": "Некраши", "arrival": "0:32"},
    )
    actions.build(actor("service"), line)
    return actions.publish(actor("service"), line)
