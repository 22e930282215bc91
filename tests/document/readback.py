"""Reading the written files back, as a recipient's programs would."""

import re
import subprocess
from io import BytesIO
from zipfile import ZipFile

from lxml import etree
from pypdf import PdfReader

NAMESPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
}


def docx_part(data, name="document"):
    return etree.fromstring(ZipFile(BytesIO(data)).read(f"word/{name}.xml"))


def find(element, path):
    return element.xpath(path, namespaces=NAMESPACES)


def word_text(element):
    return "".join(find(element, ".//w:t/text()"))


def pdf_reader(data):
    return PdfReader(BytesIO(data), strict=True)


def page_texts(data):
    return [page.extract_text() for page in pdf_reader(data).pages]


def squeezed(text):
    """Without spaces and hyphens, which differ with the places where lines break."""
    return re.sub(r"[\s-]", "", text)


def word_boxes(data):
    """For each page: its width and height, and every word with its left, top, right and bottom, in mm."""
    command = ["pdftotext", "-bbox", "-", "-"]
    xml = subprocess.run(command, input=data, check=True, capture_output=True, timeout=60).stdout

    def mm(element, *names):
        return [float(element.get(name)) * 25.4 / 72 for name in names]

    return [
        (
            *mm(page, "width", "height"),
            [(word.text, *mm(word, "xMin", "yMin", "xMax", "yMax")) for word in page],
        )
        for page in etree.fromstring(xml).iter("{*}page")
    ]


def body_words(page):
    _, height, words = page
    return [word for word in words if 18 < word[2] < height - 20]


def last_line(page):
    words = body_words(page)
    lowest = max(word[4] for word in words)
    return " ".join(word[0] for word in words if word[4] > lowest - 2)
