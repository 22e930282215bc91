"""What one would write instead of our writers: plain python-docx calls, then LibreOffice.

It is given every advantage. The content is already composed and the drawings are already PNG, and it makes no
contents, fields, equations, chart bars or column widths.
"""

import subprocess
from io import BytesIO

import docx
from docx.shared import Mm, Pt

from techmap.calc.notation import linear
from techmap.document.docx.drawings import Drawings, drawings_in
from techmap.document.layout.flow import headings, stretches
from techmap.document.traversal import text_of
from techmap.document.tree import (
    Chart,
    Figure,
    Formula,
    Generated,
    ItemList,
    Paragraph,
    Table,
    plain_text,
)

_WIDTH_MM = 170


def pictures_of(document):
    """Each drawing as PNG, by its SVG."""
    return {each.svg: Drawings().png(each) for each in drawings_in(stretches(document))}


def plain_docx(document, pictures):
    file = docx.Document()
    page = file.sections[0]
    page.page_width, page.page_height, page.left_margin, page.right_margin = Mm(210), Mm(297), Mm(30), Mm(10)
    font = file.styles["Normal"].font
    font.name, font.size = "Times New Roman", Pt(12)
    file.styles["Body Text"].font.size = Pt(14)

    title = document.title_page
    for line in (*map(plain_text, (*title.organisation, *title.approval)), title.title, *title.subtitle):
        file.add_paragraph(line)
    for heading in headings(document.sections):
        if heading.level == 1:
            file.add_page_break()
        file.add_heading(f"{heading.section.number} {heading.section.title}", heading.level)
        _add_blocks(file, heading.section.blocks, pictures)
    output = BytesIO()
    file.save(output)
    return output.getvalue()


def convert(data, folder):
    """The profile in ``folder`` is made by the first call and reused, as on a server."""
    (folder / "map.docx").write_bytes(data)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "map.docx"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=300)
    return (folder / "map.pdf").read_bytes()


def _add_blocks(file, blocks, pictures, style="Body Text"):
    for block in blocks:
        if caption := getattr(block, "caption", None):
            file.add_paragraph(f"{caption.number} – {caption.title}")
        match block:
            case Paragraph(content):
                file.add_paragraph(plain_text(content), style)
            case Formula(math):
                file.add_paragraph(linear(math))
            case Generated(inner):
                _add_blocks(file, inner, pictures)
            case ItemList(items, ordered):
                for item in items:
                    _add_blocks(file, item, pictures, "List Number" if ordered else "List Bullet")
            case Figure(image):
                file.add_picture(BytesIO(pictures[image.svg]), Mm(min(image.width_mm, _WIDTH_MM)))
            case Table(header, rows):
                _add_table(file, [[text_of(cell.blocks) for cell in row.cells] for row in (*header, *rows)])
            case Chart(bars, total):
                lines = [[str(n), bar.name, bar.minutes, bar.performer] for n, bar in enumerate(bars, 1)]
                _add_table(file, [["№", "Операция", "Минут", "Исполнитель"], *lines, ["", "Всего", total]])


def _add_table(file, lines):
    table = file.add_table(len(lines), max(map(len, lines)), "Table Grid")
    for row, line in enumerate(lines):
        for column, text in enumerate(line):
            table.cell(row, column).text = text
