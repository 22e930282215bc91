"""Reading tables, rich text and Word files: ten times the input, and refusals past the limits."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from stations.access import SYSTEM
from stations.actions import save_facts
from stations.errors import Refused
from stations.esr import check_digit
from stations.exchange.grids import MAX_FILE_ROWS
from stations.exchange.register import import_register
from stations.exchange.spreadsheets import write_csv, write_xlsx
from stations.exchange.tables import import_lines, read_table_file
from stations.exchange.uploads import MAX_UNPACKED_BYTES, MAX_UPLOAD_BYTES, read_path
from stations.models import Station
from stations.tables.base import MAX_ROWS
from stations.tables.catalogue import FACT_TABLES
from techmap.document.reading.archive import MAX_XML_DEPTH
from techmap.document.reading.body import MAX_PARAGRAPHS
from techmap.document.richtext import MAX_CHARACTERS, MAX_NESTING
from techmap.intake.word.plan import make_plan
from techmap.maps.actions.drafts import add_picture, read_text
from techmap.site.demo import load_railway
from tests.benchmarks.harness import allocated_mb, check, compare, heading, measure, show
from tests.document import word_files

ABOUT_TEN = 12
TRACKS = FACT_TABLES["tracks"]


def run():
    load_railway()
    station = Station.objects.get(esr="149003")
    register = partial(import_register, SYSTEM, dry_run=True)
    tracks, word = partial(_import_tracks, station), partial(make_plan, SYSTEM, station)
    text = partial(read_text, station, warnings=[])

    for name, write in (("CSV", write_csv), ("XLSX", write_xlsx)):
        _ten_times(f"The register from {name}", "stations", 50, register, partial(_stations, write))
        _ten_times(f"Tracks from {name}", "rows", MAX_ROWS // 10, tracks, partial(_tracks, write))
    _ten_times("Rich text", "passages", 100, text, _html)
    _ten_times("A Word file, as far as its preview", "passages", 100, word, _old_map)

    heading("Refusals")
    with TemporaryDirectory() as folder:
        (path := Path(folder) / "large.csv").write_bytes(bytes(MAX_UPLOAD_BYTES + 1))
        _refusal("the upload's size", read_path, path, "слишком велик")
    swollen = word_files.zipped({"xl/workbook.xml": bytes(MAX_UNPACKED_BYTES + 1)})
    _refusal("the unpacked size, XLSX", register, swollen, "распакованном")
    _refusal("the unpacked size, DOCX", word, swollen, "распакованном")
    _refusal("a file's rows, CSV", tracks, _tracks(write_csv, MAX_FILE_ROWS + 1), f"{MAX_FILE_ROWS} строк")
    _refusal("a table's rows, XLSX", tracks, _tracks(write_xlsx, MAX_ROWS + 1), f"{MAX_ROWS} строк")
    _refusal("a text's length", text, "я" * (MAX_CHARACTERS + 1), "длиннее")
    _refusal("a text's nesting", text, "<ul><li>пункт" * (MAX_NESTING + 2), "вложен")
    _refusal(
        "a picture's pixels",
        partial(add_picture, SYSTEM, station),
        word_files.png((9000, 9000), "1", 1),
        "точек",
    )
    nested = "<w:sdt><w:sdtContent>" * MAX_XML_DEPTH + "</w:sdtContent></w:sdt>" * MAX_XML_DEPTH
    _refusal("a Word file's nesting", word, word_files.docx(nested), "вложен")
    _refusal("a Word file's paragraphs", word, word_files.docx("<w:p/>" * (MAX_PARAGRAPHS + 1)), "абзацев")


def _ten_times(title, unit, size, read, make):
    small, large = (partial(read, make(count)) for count in (size, 10 * size))
    heading(title)
    small()  # imports modules and fills caches
    base = show(f"{size} {unit}", measure(small, repeat=3))
    compare("  time", show(f"{10 * size} {unit}", measure(large, repeat=3)), base, at_most=ABOUT_TEN)
    check("  Python's peak allocations", allocated_mb(large) / allocated_mb(small), at_most=ABOUT_TEN)


def _refusal(limit, read, data, cause):
    def attempt():
        try:
            read(data)
        except Refused as refusal:
            assert cause in str(refusal), refusal
        else:
            raise AssertionError(f"{limit}: not refused")

    show(limit, measure(attempt, repeat=1))


def _import_tracks(station, data):
    save = partial(save_facts, SYSTEM, station, TRACKS)
    assert import_lines(TRACKS, read_table_file(TRACKS, data), TRACKS.rows(station), save, dry_run=True)


def _stations(write, count):
    stems = map(str, range(50000, 50000 + count))
    return write([["Код ЕСР", "Станция"], *([stem + check_digit(stem), f"Пункт {stem}"] for stem in stems)])


def _tracks(write, count):
    rows = ([str(n + 1), "приемо-отправочный", 850 + n % 200] for n in range(count))
    return write([["Номер пути", "Назначение", "Полезная длина, м"], *rows])


def _html(count):
    return "".join(
        f"<p>Дежурный по станции выполняет операцию {n} <b>лично</b>:</p><ul><li>проверяет маршрут.</li></ul>"
        f"<table><tr><td>Строка {n}</td><td>{n * 7}</td></tr></table>"
        for n in range(count)
    )


def _old_map(count):
    return word_files.old_map(count // 5)  # it has five subsections
