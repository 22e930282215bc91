"""Whatever a file or a cell holds, the readers give a result or a refusal in Russian."""

import io
import re
import zipfile
from contextlib import contextmanager

import pytest
from django.core.exceptions import ValidationError
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from stations.access import SYSTEM
from stations.actions import save_facts
from stations.errors import Refused
from stations.exchange.register import COLUMNS, import_register
from stations.exchange.spreadsheets import WRITERS
from stations.exchange.tables import export_cells, import_lines, read_table_file
from stations.tables.catalogue import FACT_TABLES
from stations.tables.cells import parse_cell, plain_cell
from tests.stations.files import as_csv, as_xlsx

seeded = settings(
    derandomize=True, database=None, deadline=None, max_examples=150, suppress_health_check=list(HealthCheck)
)
LIKELY = ["", "1", "149003", "141707", "Крупки", "да", "12,5", "25.03.2027", "9:30", "Итого", "грузовые", "-"]
texts = st.sampled_from(LIKELY) | st.text("0123456789 .,:/-+eм²٣", max_size=12) | st.text(max_size=12)
cells = texts | st.none() | st.booleans() | st.integers() | st.floats() | st.datetimes() | st.times()
tables = st.sampled_from(list(FACT_TABLES.values()))

REGISTER = [["Код ЕСР", "Название", "Класс"], ["149003", "Уречье", "4"], ["150000", "Юг", ""]]
GUIDE = [
    ['1) участок 13-901 "А - Б"'],
    ["№", "Коды", "от станции", "до А", "до Б"],
    ["1", "149003", "А", "0 км", "9 км"],
    ["2", "150000", "Б", "9 км", "0 км"],
]
SAMPLES = [as_csv(REGISTER), as_csv(GUIDE), as_xlsx(REGISTER), b'[{"esr": "149003", "name": "A"}]']


@contextmanager
def result_or_refusal():
    try:
        yield
    except (Refused, ValidationError) as refusal:
        assert re.search("[А-Я][а-я ]", str(refusal))


@st.composite
def damaged(draw, data):
    start = draw(st.integers(0, len(data)))
    inserted = draw(st.binary(max_size=6) | texts.map(str.encode))
    return data[:start] + inserted + data[start + draw(st.integers(0, 8)) :]


@st.composite
def damaged_inside(draw):
    """A sound archive in which one of the workbook's parts is damaged."""
    source, file = zipfile.ZipFile(io.BytesIO(SAMPLES[2])), io.BytesIO()
    victim = draw(st.sampled_from(source.namelist()))
    with zipfile.ZipFile(file, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, draw(damaged(source.read(name))) if name == victim else source.read(name))
    return file.getvalue()


@pytest.mark.slow
@seeded
@given(st.binary() | st.sampled_from(SAMPLES).flatmap(damaged) | damaged_inside())
def test_any_register_file(db, data):
    with result_or_refusal():
        report = import_register(SYSTEM, data, dry_run=True)
        assert report.created == report.stations


@seeded
@given(tables, st.lists(st.lists(texts, max_size=6), max_size=4), st.sampled_from(";,\t"))
def test_any_rows_under_a_tables_header(station, table, rows, delimiter):
    data = as_csv([[column.heading for column in table.columns], *rows], delimiter)
    before = table.rows(station)
    with result_or_refusal():
        lines = read_table_file(table, data)
        import_lines(
            table, lines, before, lambda rows: save_facts(SYSTEM, station, table, rows), dry_run=True
        )
    station.refresh_from_db()
    assert table.rows(station) == before


@seeded
@given(cells)
def test_any_cell_that_is_accepted_reads_back_the_same(station, cell):
    columns = {c.kind: c for table in FACT_TABLES.values() for c in (*COLUMNS, *table.columns)}
    for column in columns.values():
        accepted = []
        with result_or_refusal():
            accepted.append(parse_cell(column, cell))
        for value in accepted:
            assert parse_cell(column, column.editable(plain_cell(value))) == value


@pytest.mark.slow
@seeded
@given(
    st.lists(st.tuples(st.text(min_size=1, max_size=8), texts), max_size=4), st.sampled_from(list(WRITERS))
)
def test_any_stored_text_survives_export_and_import(station, pairs, kind):
    table = FACT_TABLES["devices"]
    with transaction.atomic():
        with result_or_refusal():
            save_facts(SYSTEM, station, table, [{"name": name, "type": text} for name, text in pairs])
        before = table.rows(station)
        lines = read_table_file(table, WRITERS[kind](export_cells(table.columns, before)))
        import_lines(
            table, lines, before, lambda rows: save_facts(SYSTEM, station, table, rows), dry_run=False
        )
        assert table.rows(station) == before
        transaction.set_rollback(True)
