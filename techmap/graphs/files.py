"""A graph as a picture, a printed report or a spreadsheet."""

from dataclasses import replace

from stations.errors import NotFound
from stations.exchange.spreadsheets import write_xlsx
from techmap.composer.composing.document import RAILWAY
from techmap.graphs.reports import Report
from techmap.maps.printing import write as write_document
from techmap.timetable import printing

FORMATS = ("svg", "pdf", "xlsx")
_DEMO_NOTICE = "Демонстрационный документ: поезда и данные станций вымышлены."


def name(report: Report, kind: str) -> str:
    return f"График движения {report.line}{' (проект)' if report.is_draft else ''}.{kind}"


def write(report: Report, kind: str) -> bytes:
    match kind:
        case "svg":
            return report.svg.encode()
        case "xlsx":
            return write_xlsx(printing.timetable_rows(report.graph))
        case "pdf":
            document = replace(
                printing.document(report.graph),
                author=RAILWAY,
                mark="ПРОЕКТ" if report.is_draft else "",
                footer=_DEMO_NOTICE if report.is_demo else "",
            )
            return write_document(document, "pdf")
    raise NotFound("График выгружается в форматах SVG, PDF и XLSX.")
