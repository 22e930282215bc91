import io
from datetime import time, timedelta

import openpyxl
import pytest

from stations.errors import Refused, Stale
from techmap.graphs import actions, files, reports
from techmap.graphs.tables import Inputs
from techmap.graphs.timetable_formats import read_calls

NAMES = {"146407": "Осиповичи I", "149003": "Уречье", "148602": "Слуцк"}
EXPECTED = {
    "603Б": {"146407": ("23:10", "23:10"), "149003": ("00:30", "00:32"), "148602": ("01:00", "01:00")},
    "6572": {"148602": ("07:00", "07:00"), "149003": ("07:30", "07:31"), "146407": ("09:05", "09:05")},
}
LAYOUTS = {
    "two columns": """Расписание с 13 декабря 2026 г.
Станция;603Б;;6572;
;приб.;отпр.;приб.;отпр.
Осиповичи-1;;23.10;9.05;
о.п. Лесная;23.40;23.41;8;8.01
УРЕЧЬЕ;0.3;0.32;7.3;7.31
ст. Слуцк;1;;–;7""",
    "headed columns": """Км;Раздельный пункт;№ 603 б приб.;№ 603 б отпр.;6572 приб.;6572 отпр.
0;Осиповичи I;-;23-10;09-05;-
72;Уречье;00-30;00-32;07-30;07-31
99;Слуцк;01-00;-;-;07-00""",
    "two rows": """Станция;;603Б;6572
Осиповичи I;приб.;;9:05
;отпр.;23:10;
Лесная;приб.;23:40;8:00
;отпр.;23:41;8:01
Уречье;приб.;0:30;7:30
;отпр.;0:32;7:31
Слуцк;приб.;1:00;
;отпр.;;7:00""",
    "one cell, stations between": """603Б;Станция;6572
23.10;Осиповичи I;9.05
0.30/0.32;Уречье;7.30 – 7.31
1.00;Слуцк;7.00""",
    "a table for each direction": """Станция;603Б
Осиповичи I;23:10
Уречье;0:30 0:32
Слуцк;1:00

Станция;6572
Слуцк;7:00
Уречье;7:30 7:31
Осиповичи I;9:05""",
    "list": """№ поезда,Станция,Время прибытия,Время отправления
603Б,146407,,23:10
,Уречье,0:30,0:32
,Слуцк,1:00,
6572,Слуцк,,7:00
6572,Лесная,7:10,7:11
6572,Уречье,7:30,7:31
6572,Осиповичи I,9:05,""",
}


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout, encoding):
    remarks = []
    assert read_calls(LAYOUTS[layout].encode(encoding), NAMES, remarks.append) == EXPECTED
    assert ("Лесная" in "".join(remarks)) == ("Лесная" in LAYOUTS[layout])


@pytest.mark.parametrize("typed", ["6 572", "6.572", "6572.0", "№ 6572", "Поезд № 6572", "６５７２"])
@pytest.mark.parametrize("layout", ["Поезд;Станция;Отправление\n{};Слуцк;7:00", "Станция;{}\nСлуцк;7:00"])
def test_a_train_number_as_a_spreadsheet_formats_it(layout, typed):
    assert list(read_calls(layout.format(typed).encode(), NAMES, print)) == ["6572"]


def test_a_workbook_with_every_kind_of_time_cell():
    book = openpyxl.Workbook()
    book.active.append(["Пояснения к расписанию"])
    sheet = book.create_sheet()
    for row in (
        ["Станция", "603Б", None, 6572, None],
        [None, "Прибытие", "Отправление", "Прибытие", "Отправление"],
        ["Осиповичи I", None, time(23, 10), 545 / 1440, None],
        ["Уречье", 0.3, timedelta(hours=24, minutes=32), 7.3, "7-31"],
        ["Слуцк", 1, None, None, 7],
    ):
        sheet.append(row)
    book.save(data := io.BytesIO())
    assert read_calls(data.getvalue(), NAMES, print) == EXPECTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Станция;603\nСлуцк;7.75\nУречье;8.00", "Строка 2, столбец B. Нужно время вида 9:05"),
        ("Станция;603\nСлуцк;7.00\nСлуцк;7.10", "уже есть время 07:00"),
        ("Станция;603\nМинск;7.00", "не найдено расписание"),
        ("Поезд;Станция;Прибытие\n;Слуцк;7:00", "Не указан номер поезда"),
        ("Поезд;Станция;Прибытие\n#DIV/0!;Слуцк;7:00", "Не указан номер поезда"),
        ("Станция;604\nСлуцк;7.00\nНекраши;9.00\nУречье;8.00", "не следует за предыдущим"),
    ],
)
def test_refusals(line, actor, text, message):
    with pytest.raises(Refused, match=message):
        actions.import_timetable(actor("service"), line, text.encode())
    assert Inputs(line).rows("trains") == []


def test_trains_get_their_category_by_number_and_direction_by_times(line, actor, save):
    save("trains", {"number": "2001", "category": "freight", "ready": "1:00"})
    actions.import_timetable(actor("service"), line, LAYOUTS["list"].replace("6572", "6571").encode())
    assert [(r["number"], r["category"], r["direction"]) for r in Inputs(line).rows("trains")] == [
        ("2001", "freight", ""),
        ("603Б", "passenger", "odd"),
        ("6571", "suburban", "even"),
    ]


def test_a_stale_import_is_refused(line, actor, save):
    version = Inputs(line).version
    save("trains", {"number": "2001", "category": "freight"})
    with pytest.raises(Stale):
        actions.import_timetable(actor("service"), line, LAYOUTS["list"].encode(), version)


def test_the_exported_timetable_imports_back(line, actor, published):
    data = files.write(reports.require(line), "xlsx")
    actions.import_timetable(actor("service"), line, data)
    assert actions.import_timetable(actor("service"), line, data).changes == []
    assert actions.build(actor("service"), line).built["paths"] == published.content["paths"]
