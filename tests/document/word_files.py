"""Word files for the reader's tests and benchmarks, written without our own writer."""

from html import escape
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from PIL import Image

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
_PREFIXES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "r": f"{_OFFICE}/relationships",
    "m": f"{_OFFICE}/math",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
    "a": "http://schemas.openxmlformats.org/drawingml/2006/main",
    "c": "http://schemas.openxmlformats.org/drawingml/2006/chart",
    "mc": "http://schemas.openxmlformats.org/markup-compatibility/2006",
    "v": "urn:schemas-microsoft-com:vml",
    "o": "urn:schemas-microsoft-com:office:office",
}
BULLETS, STEPS, CLAUSES = 1, 2, 3
_LISTS = {
    BULLETS: [("bullet", "•"), ("bullet", "o")],
    STEPS: [("decimal", "%1)"), ("russianLower", "%2)")],
    CLAUSES: [("decimal", "%1."), ("decimal", "%1.%2."), ("decimal", "%1.%2.%3.")],
}
_NUMBERING = "".join(
    f'<w:abstractNum w:abstractNumId="{number}">'
    + "".join(
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="{kind}"/>'
        f'<w:lvlText w:val="{text}"/></w:lvl>'
        for level, (kind, text) in enumerate(levels)
    )
    + f'</w:abstractNum><w:num w:numId="{number}"><w:abstractNumId w:val="{number}"/></w:num>'
    for number, levels in _LISTS.items()
)
# Russian Word gives its built-in styles bare numbers for ids.
_STYLES = "".join(
    f'<w:style w:type="paragraph" w:styleId="{n}"><w:name w:val="heading {n}"/></w:style>' for n in (1, 2, 3)
)


def part(root, content):
    prefixes = " ".join(f'xmlns:{prefix}="{address}"' for prefix, address in _PREFIXES.items())
    return f"<w:{root} {prefixes}>{content}</w:{root}>"


def _relations(items):
    listed = "".join(
        f'<Relationship Id="{name}" Type="{_OFFICE}/relationships/{kind}" Target="{target}"'
        + (' TargetMode="External"/>' if ":" in target else "/>")
        for name, (kind, target) in items.items()
    )
    schema = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{schema}">{listed}</Relationships>'


def zipped(parts):
    output = BytesIO()
    with ZipFile(output, "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return output.getvalue()


def unzipped(data):
    with ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def docx(*body, media=None, links=None, **parts):
    """``media`` are pictures by file name, which is also their id; ``parts`` are such as ``footnotes``."""
    parts = {"styles": _STYLES, "numbering": _NUMBERING, **parts}
    relations = {kind: (kind, f"{kind}.xml") for kind in parts}
    relations |= {name: ("image", f"media/{name}") for name in media or {}} | (links or {})
    return zipped(
        {
            "_rels/.rels": _relations({"main": ("officeDocument", "word/document.xml")}),
            "word/_rels/document.xml.rels": _relations(relations),
            "word/document.xml": part("document", f"<w:body>{''.join(body)}</w:body>"),
            **{f"word/{kind}.xml": part(kind, content) for kind, content in parts.items()},
            **{f"word/media/{name}": data for name, data in (media or {}).items()},
        }
    )


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def p(*content, properties=""):
    """Each piece is markup, or plain text for a run."""
    runs = "".join(each if each.startswith(("<w:", "<m:", "<mc:")) else run(each) for each in content)
    return f"<w:p><w:pPr>{properties}</w:pPr>{runs}</w:p>"


def bold(text):
    return run(text, "<w:b/>")


def heading(text, level=2):
    return p(text, properties=f'<w:pStyle w:val="{level}"/>')


def item(content, list_id=BULLETS, level=0):
    return p(content, properties=f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{list_id}"/></w:numPr>')


def cell(content="", properties=""):
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{content if content.startswith('<w:') else p(content)}</w:tc>"


def table(*rows):
    lines = ("".join(each if each.startswith("<w:tc>") else cell(each) for each in row) for row in rows)
    return f"<w:tbl>{''.join(f'<w:tr>{line}</w:tr>' for line in lines)}</w:tbl>"


def drawing(content, name="Рисунок 1"):
    return f'<w:r><w:drawing><wp:inline><wp:docPr name="{name}"/>{content}</wp:inline></w:drawing></w:r>'


def picture(file_name):
    return drawing(f'<a:blip r:embed="{file_name}"/>')


def field(instruction, result):
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{step}"/></w:r>' for step in ("begin", "separate", "end")
    )
    return f"{begin}<w:r><w:instrText>{instruction}</w:instrText></w:r>{separate}{run(result)}{end}"


def png(size=(40, 30), mode="RGB", colour="navy"):
    output = BytesIO()
    Image.new(mode, size, colour).save(output, "PNG")
    return output.getvalue()


def old_map(size):
    """A made-up map of five subsections with ``size`` units each: a paragraph, two items and a table row."""
    titles = (
        "Общие сведения",
        "Путевое развитие",
        "Маневровая работа",
        "Подготовка к зиме",
        "Охрана природы",
    )
    body = []
    for number, title in enumerate(titles, 1):
        body.append(p(bold(f"{number}.1 {title}")))
        for n in range(size):
            body.append(p(f"Дежурный по станции выполняет операцию {number}-{n} ", bold("лично"), ":"))
            body += [item(f"проверяет маршрут {n};"), item(f"делает запись {n}.")]
        body.append(table(*([f"Строка {n}", str(n * 7), "примечание"] for n in range(size))))
    return docx(*body)


def random_file(random, length=25):
    """A file of every construct, nested at random, and the distinct words that it shows."""
    words, notes = [], []
    titles = ("Путевое развитие", "Маневровая работа", "Учет и отчетность", "Экология", "Приложение А")

    def word():
        words.append(f"слово{len(words)}")
        return f" {words[-1]} "

    def note():
        notes.append(f'<w:footnote w:id="{len(notes)}">{p(word())}</w:footnote>')
        return f'<w:r><w:footnoteReference w:id="{len(notes) - 1}"/></w:r>'

    def inline(depth):
        return random.choice(
            (
                lambda: run(word()),
                lambda: bold(word()),
                lambda: f"<w:ins>{inline(depth)}</w:ins>",
                lambda: f"<w:del>{run('слово99999')}</w:del>",
                lambda: f"<w:sdt><w:sdtContent>{inline(depth)}</w:sdtContent></w:sdt>",
                lambda: field("REF слово99999", word()),
                lambda: f"<m:oMath><m:r><m:t>{word()}</m:t></m:r></m:oMath>",
                lambda: drawing(f"<w:txbxContent>{block(depth + 1)}</w:txbxContent>"),
                lambda: picture("a.png"),
                note,
            )
        )()

    def grid(depth):
        merges = (
            "",
            "",
            '<w:vMerge w:val="restart"/>',
            "<w:vMerge/>",
            '<w:gridSpan w:val="2"/>',
            "<w:hMerge/>",
        )
        sizes = [random.randint(1, 3) for _ in range(random.randint(1, 3))]
        return table(*([cell(block(depth + 1), random.choice(merges)) for _ in range(n)] for n in sizes))

    def block(depth):
        if depth > 2:
            return p(word())
        return random.choice(
            (
                lambda: p(*(inline(depth) for _ in range(3))),
                lambda: item(inline(depth), random.randint(1, 4), random.randrange(3)),
                lambda: heading(word(), random.randint(1, 3)),
                lambda: p(bold(f"{random.randint(1, 9)}.1 {random.choice(titles)}")) + p(word()),
                lambda: grid(depth),
            )
        )()

    body = [block(0) for _ in range(length)]
    return docx(*body, media={"a.png": png()}, footnotes="".join(notes)), words
