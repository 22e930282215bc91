"""Fact tables to and from CSV and XLSX."""

import io
from datetime import datetime

import openpyxl
import pytest

from stations.access import SYSTEM
from stations.actions import save_facts
from stations.errors import Refused
from stations.exchange.spreadsheets import WRITERS
from stations.exchange.tables import export_cells, import_lines, read_table_file
from stations.tables.catalogue import FACT_TABLES
from tests.stations.files import as_csv, as_xlsx

TRACKS, SIDINGS, DEVICES = (FACT_TABLES[key] for key in ("tracks", "sidings", "devices"))


def load(station, table, data, **options):
    def save(rows):
        return save_facts(SYSTEM, station, table, rows)

    lines = read_table_file(table, data)
    return import_lines(table, lines, table.rows(station), save, dry_run=False, **options)


def exported(station, table, kind):
    return WRITERS[kind](export_cells(table.columns, table.rows(station)))


def values(station, table, *names):
    return [tuple(row[name] for name in names) for row in table.rows(station)]


@pytest.mark.parametrize("kind", WRITERS)
def test_every_table_of_the_demo_comes_back_unchanged(demo, kind):
    for table in FACT_TABLES.values():
        names = [column.name for column in table.columns]
        before, data = table.rows(demo), exported(demo, table, kind)
        assert load(demo, table, data) == [], table.key
        assert table.rows(demo) == before
        if not table.fixed_rows:
            content = values(demo, table, *names)
            save_facts(SYSTEM, demo, table, [])
            load(demo, table, data)
            assert values(demo, table, *names) == content


@pytest.mark.parametrize("kind", WRITERS)
def test_awkward_rows_come_back_unchanged(station, kind):
    names = ["=1+1", "'=1", "@а", 'а;"б"', "Реле", "Реле", "Всего понемногу", "Устройство", "* Звезда"]
    before = save_facts(SYSTEM, station, DEVICES, [{"name": name} for name in names])
    assert load(station, DEVICES, exported(station, DEVICES, kind)) == []
    assert DEVICES.rows(station) == before


def test_text_is_never_a_formula(station):
    save_facts(SYSTEM, station, DEVICES, [{"name": "=1+1"}])
    assert "\n'=1+1;" in exported(station, DEVICES, "csv").decode()
    cell = openpyxl.load_workbook(io.BytesIO(exported(station, DEVICES, "xlsx"))).active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_a_table_laid_out_for_print(station):
    rows = [
        ["Ведомость путей"],
        ["№ пути", "Границы", None, "ПОЛЕЗНАЯ ДЛИНА (м)", "Балласт"],
        [None, "от", "до"],
        [1, 2, 3, 4, 5],
        ["I", 1.0, 2, "1 050 м", "щебень"],
        [],
        [2, 3, "упор", "–"],
        [2, 3, "упор", "–"],
        ["Итого", None, None, 1050],
    ]
    remarks = []
    load(station, TRACKS, as_xlsx(rows), remark=remarks.append)
    found = values(station, TRACKS, "number", "from_switch", "to_switch", "useful_length_m")
    assert found == [("I", "1", "2", 1050), ("2", "3", "упор", None)]
    assert remarks == [
        "Не загружаются столбцы: «Балласт».",
        "Строка 8 пропущена как повтор.",
        "Строка 9 пропущена как итог или примечание: «Итого».",
    ]


def test_names_that_only_look_like_totals_or_notes_are_loaded(station):
    names = ["Total Control", "Источник бесперебойного питания"]
    load(station, DEVICES, as_csv([["Устройство", "Тип"], *([name, ""] for name in names)]))
    assert values(station, DEVICES, "name") == [(name,) for name in names]


def test_columns_that_the_file_lacks_keep_their_values(station):
    save_facts(SYSTEM, station, SIDINGS, [{"owner": "База", "cargo": "лес"}, {"owner": "Завод"}])
    data = as_xlsx([["Срок действия договора", "Владелец"], [datetime(2027, 3, 25), "База"]])
    assert load(station, SIDINGS, data) == [
        "Срок действия договора («База»): не указано → 25.03.2027",
        "Пути необщего пользования: удалена строка «Завод»",
    ]
    assert values(station, SIDINGS, "cargo", "contract_until") == [("лес", "2027-03-25")]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (
            [["1", "900"], [], ["2", "0,8 км"]],
            "Строка 4, столбец «Полезная длина, м». Нужно число в единицах",
        ),
        ([["1", "900"], ["1", "800"]], "Строка 3, столбец «Номер пути». Значение «1» уже есть"),
        ([], "нет ни одной строки"),
    ],
)
def test_a_refused_file_changes_nothing(station, rows, cause):
    before = save_facts(SYSTEM, station, TRACKS, [{"number": "7"}])
    with pytest.raises(Refused, match=cause):
        load(station, TRACKS, as_csv([["Номер пути", "Полезная длина"], *rows]))
    assert TRACKS.rows(station) == before
