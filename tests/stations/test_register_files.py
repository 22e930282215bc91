"""import_stations and export_stations."""

import json

import pytest
from django.core.management import CommandError, call_command

from stations.access import SYSTEM
from stations.errors import Refused
from stations.exchange import grids, uploads
from stations.exchange.register import import_register, register_rows
from stations.models import BlockSection, Change, Line, Station
from tests.stations.files import as_csv, as_xlsx

pytestmark = pytest.mark.django_db

HEADER = ["Код ЕСР", "Название"]
ROWS = [["149003", "Уречье"], ["060001", "Мост, 5 км"], ["141707", "Крупки"]]
ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "cp866", "koi8-r")
SAME_CONTENT = {
    **{name: as_csv([HEADER, *ROWS], encoding=name) for name in ENCODINGS},
    **{name: as_csv([HEADER, *ROWS], mark) for name, mark in (("comma", ","), ("tab", "\t"))},
    **{
        f"header {number}": as_csv([header, *ROWS])
        for number, header in enumerate(
            (["ЕСР", "СТАНЦИЯ"], ["код станции", "Наименование"], ["ESR", "Name"])
        )
    },
    "title, blanks and total": as_csv(
        [["Список станций"], [], HEADER, ROWS[0], ["", ""], *ROWS[1:], ["Итого", 3]]
    ),
    "note": as_csv([HEADER, *ROWS, ["* по данным отделения"]]),
    "other columns": as_csv([["№", "Название", "", "Код ЕСР"], *([1, name, "х", esr] for esr, name in ROWS)]),
    "repeats": as_csv([HEADER, *ROWS, HEADER, *ROWS]),
    "codes as floats": as_csv([HEADER, *([float(esr), name] for esr, name in ROWS)]),
    "second sheet": as_xlsx([["Титул"]], [HEADER, *([int(esr), name] for esr, name in ROWS)]),
    "json": json.dumps([{"esr": esr, "name": name} for esr, name in ROWS]).encode(),
}


def guide(km=12):
    """The tariff guide's layout, with made-up names and distances."""
    return as_csv(
        [
            ['  1) участок 13-901 "АЛЬФА - ГАММА" (Основной тарифный участок)'],
            ["№ п/п", "Коды", "от станции", "до ст. Альфа", "до ст. Гамма"],
            ["1.", "140210 .", "Альфа", "0 км", "30 км"],
            ["2.", "135349 .", "ОП Лесной", "5 км", "25 км"],
            ["3.", "150000 .", "Бета (рзд)", f"{km} км", "18 км"],
            ["4.", "133400 .", "Гамма", "30 км", "0 км"],
            ["______"],
            ["", "Сноска"],
        ],
        ",",
        "cp1251",
    )


def names():
    return dict(Station.objects.values_list("esr", "name"))


def lengths():
    return list(BlockSection.objects.order_by("pk").values_list("length_km", flat=True))


@pytest.mark.parametrize("form", SAME_CONTENT)
def test_files_as_people_save_them(form):
    import_register(SYSTEM, SAME_CONTENT[form])
    assert names() == dict(ROWS)


def test_capitals_in_cp1251_are_not_taken_for_another_code_page():
    import_register(SYSTEM, "esr;name\n149003;УРЕЧЬЕ\n140210;МИНСК-ПАССАЖИРСКИЙ\n".encode("cp1251"))
    assert names() == {"149003": "УРЕЧЬЕ", "140210": "МИНСК-ПАССАЖИРСКИЙ"}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (as_csv([HEADER, *ROWS, ["149004", "Х"]]), "Строка 5, столбец «Код ЕСР». В коде ЕСР 149004"),
        (as_csv([HEADER, *ROWS, ["149003", "Другая"]]), "Строка 5, столбец «Название».*в строке 2"),
        (as_csv([HEADER, *ROWS, ["150000", ""]]), "Строка 5, столбец «Название»"),
        (as_csv([HEADER, ["149003", "Мост", "5 км"]]), "Строка 2: значений больше"),
        (as_csv([[*HEADER, "Название"], ["149003", "А", "Б"]]), "«Название» повторяется"),
        (as_csv(ROWS), "не найден заголовок"),
        (as_csv([HEADER]), "нет ни одной станции"),
        ('esr;name\n149003;"Уречье\n141707;Крупки\n'.encode(), "Строка 2: не закрыта кавычка"),
        (as_csv([["esr", "name"], *ROWS], encoding="gbk"), "Кодировка файла не распознана"),
        (b'[{"esr": "149003",}]', "Строка 1, знак .*JSON"),
        (b'{"esr": "149003"}', "список объектов"),
        (as_xlsx([HEADER, *ROWS])[:-50], "поврежден"),
        (uploads.OLD_OFFICE_SIGNATURE + bytes(100), "Сохраните его как XLSX"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_doubtful_file_is_refused_whole_with_its_cause(data, cause):
    with pytest.raises(Refused, match=cause):
        import_register(SYSTEM, data)
    assert names() == {}


def test_the_guide_gives_lines_and_block_sections_without_halts():
    report = import_register(SYSTEM, guide())
    assert (report.created, report.halts_skipped, Line.objects.get().name) == (3, 1, "Альфа – Гамма")
    assert lengths() == [12, 18]
    assert Station.objects.get(esr="150000").kind == "loop"

    logged = Change.objects.count()
    assert import_register(SYSTEM, guide()).changes == []
    assert Change.objects.count() == logged


def test_a_new_guide_does_not_overwrite_a_measured_length():
    import_register(SYSTEM, guide())
    BlockSection.objects.filter(length_km=12).update(length_km="11.5")
    import_register(SYSTEM, guide(km=13))
    assert lengths() == [11.5, 17]


def test_the_railway_is_chosen_by_its_column_and_wrapped_rows_are_joined():
    rows = [
        ["Наименование пункта", "Операции", "Дорога", "Код станции"],
        ["Чужая", "О", "17 Моск", "999999"],
        ["станция", "", "", ""],
        ["Уречье", "Б 1,", "13 Бел", "149003"],
        ["", "3", "", ""],
    ]
    assert import_register(SYSTEM, as_csv(rows)).other_railways_skipped == 1
    assert list(Station.objects.values_list("name", "operations")) == [("Уречье", "Б 1,3")]


def test_an_empty_cell_erases_nothing(station):
    import_register(SYSTEM, as_csv([[*HEADER, "Отделение"], ["149003", "Уречье I", ""]]))
    station.refresh_from_db()
    assert (station.name, station.division.name) == ("Уречье I", "Могилевское")


@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
def test_an_export_rebuilds_the_register(station, tmp_path, kind):
    Station.objects.create(
        esr="060001", name="=1+1", grade="3", simultaneous=False, local_wagons_per_day="1.25"
    )
    before = register_rows(Station.objects.all())
    call_command("export_stations", "--format", kind, "-o", tmp_path / "file")
    Station.objects.all().delete()
    call_command("import_stations", tmp_path / "file")
    assert register_rows(Station.objects.all()) == before


def test_a_dry_run_reports_and_stores_nothing(tmp_path, capsys):
    (tmp_path / "file").write_bytes(guide())
    call_command("import_stations", tmp_path / "file", "--dry-run", "--json")
    assert json.loads(capsys.readouterr().out)["created"] == 3
    assert (names(), Line.objects.count(), Change.objects.count()) == ({}, 0, 0)


def test_a_missing_file_is_one_message(tmp_path):
    with pytest.raises(CommandError, match="не найден"):
        call_command("import_stations", tmp_path / "none.csv")


@pytest.mark.parametrize(
    ("module", "limit", "cause"),
    [
        (uploads, "MAX_UPLOAD_BYTES", "слишком велик"),
        (uploads, "MAX_UNPACKED_BYTES", "В распакованном виде"),
        (grids, "MAX_FILE_ROWS", "больше 3 строк"),
    ],
)
def test_limits(tmp_path, monkeypatch, module, limit, cause):
    monkeypatch.setattr(module, limit, 3)
    (tmp_path / "file").write_bytes(as_xlsx([HEADER, *ROWS]))
    with pytest.raises(CommandError, match=cause):
        call_command("import_stations", tmp_path / "file")
