"""The named styles of the print form. They take the place of a template."""

from __future__ import annotations

from functools import cache

from techmap.document.docx.markup import FONTS, KEEP_NEXT, numbered, tab_stops, twips, xml_part
from techmap.document.docx.numbering import APPENDIX_LIST, DASH_LIST, PART_LIST
from techmap.document.layout.paper import BODY_PT, CELL_PADDING_MM, INDENT_MM, NOTE_PT, PORTRAIT

_KEEP_LINES = "<w:keepLines/>"
_NEW_PAGE = "<w:pageBreakBefore/>"
_NO_HYPHENS = "<w:suppressAutoHyphens/>"
_INDENT = f'<w:ind w:firstLine="{twips(INDENT_MM)}"/>'
_NO_INDENT = '<w:ind w:left="0" w:firstLine="0"/>'
_BOLD = "<w:b/><w:bCs/>"
_CENTRE = '<w:jc w:val="center"/>'
_LEFT = '<w:jc w:val="left"/>'


def _spacing(before_pt: float, after_pt: float) -> str:
    return f'<w:spacing w:before="{round(before_pt * 20)}" w:after="{round(after_pt * 20)}"/>'


def _exact(height_pt: int) -> str:
    return f'<w:spacing w:line="{height_pt * 20}" w:lineRule="exact"/>'


def _size(font_pt: int) -> str:
    return f'<w:sz w:val="{font_pt * 2}"/><w:szCs w:val="{font_pt * 2}"/>'


def _style(
    style_id: str, name: str, paragraph: str = "", text: str = "", *, base: str = "Normal", then: str = ""
) -> str:
    """Word knows its own styles by their English names, and shows them translated."""
    custom = "" if name.isascii() else ' w:customStyle="1"'
    following = f'<w:next w:val="{then}"/>' if then else ""
    return (
        f'<w:style w:type="paragraph"{custom} w:styleId="{style_id}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="{base}"/>{following}<w:qFormat/>'
        f"<w:pPr>{paragraph}</w:pPr><w:rPr>{text}</w:rPr></w:style>"
    )


def _heading(style_id: str, name: str, level: int, number_id: int, *, centred: bool = False) -> str:
    properties = (
        KEEP_NEXT
        + _KEEP_LINES
        + (_NEW_PAGE if level == 0 else "")
        + numbered(number_id, level)
        + _NO_HYPHENS
        + (_spacing(0, 12) if level == 0 else _spacing(12, 6))
        + (_NO_INDENT + _CENTRE if centred else _INDENT)
        + f'<w:outlineLvl w:val="{level}"/>'
    )
    base = "Normal" if number_id == PART_LIST or centred else f"Heading{level + 1}"
    return _style(style_id, name, properties, _BOLD, base=base, then="BodyText")


def _headings() -> list[str]:
    return [
        *(_heading(f"Heading{level + 1}", f"heading {level + 1}", level, PART_LIST) for level in range(3)),
        _heading("Appendix1", "Заголовок приложения", 0, APPENDIX_LIST, centred=True),
        _heading("Appendix2", "Заголовок приложения 2", 1, APPENDIX_LIST),
        _heading("Appendix3", "Заголовок приложения 3", 2, APPENDIX_LIST),
        _heading("PlainHeading", "Заголовок без номера", 0, 0, centred=True),
        _style("TOCHeading", "TOC Heading", KEEP_NEXT + _NEW_PAGE + _spacing(0, 12) + _CENTRE, _BOLD),
        *(
            _style(
                f"TOC{level + 1}",
                f"toc {level + 1}",
                _KEEP_LINES
                + tab_stops(("right", PORTRAIT.text_width_mm), leader="dot")
                + _NO_HYPHENS
                + f'<w:ind w:left="{twips(5 * level)}"/>',
            )
            for level in range(3)
        ),
    ]


def _text() -> list[str]:
    lead = KEEP_NEXT + _NO_HYPHENS + _spacing(6, 0) + _LEFT
    return [
        _style("BodyText", "Body Text", _INDENT + '<w:jc w:val="both"/>'),
        _style("Lead", "Вводная строка", lead, _BOLD, base="BodyText", then="BodyText"),
        _style("Note", "Примечание к тексту", "", _size(NOTE_PT), base="BodyText"),
        _style("ListBullet", "List Bullet", numbered(DASH_LIST, 0), base="BodyText"),
        _style("ListNumber", "List Number", base="BodyText"),
        _style("ListContinue", "List Continue", base="BodyText"),
        _style("Formula", "Формула", _KEEP_LINES + _spacing(4, 4) + _CENTRE, _size(NOTE_PT), then="BodyText"),
        _style("Caption", "caption", KEEP_NEXT + _KEEP_LINES + _NO_HYPHENS + _spacing(6, 3)),
        _style("Figure", "Рисунок в тексте", _spacing(8, 0) + _CENTRE),
        _style(
            "FigureCaption",
            "Название рисунка",
            '<w:keepNext w:val="0"/>' + _spacing(6, 8) + _CENTRE,
            base="Caption",
            then="BodyText",
        ),
        _style("Header", "header", "", _size(12)),
        _style("Footer", "footer", "", _size(10)),
        _style("SectionEnd", "Конец раздела", _exact(1), _size(1)),
    ]


def _tables() -> list[str]:
    middle = _spacing(1.4, 1.4)
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="000000"/>' for side in sides)
    padding = "".join(
        f'<w:{side} w:w="{twips(CELL_PADDING_MM)}" w:type="dxa"/>' for side in ("left", "right")
    )
    return [
        _style("TableText12", "Текст таблицы", _NO_HYPHENS + middle, _size(12)),
        _style("TableText10", "Текст таблицы мелкий", "", _size(10), base="TableText12"),
        _style("TableHead12", "Шапка таблицы", KEEP_NEXT + _CENTRE, base="TableText12"),
        _style("TableHead10", "Шапка таблицы мелкая", "", _size(10), base="TableHead12"),
        _style("TableGap", "Отбивка таблицы", _exact(8), _size(4), then="BodyText"),
        _style("ChartScale", "Шкала графика", KEEP_NEXT, _size(9), base="TableText12"),
        _style("ChartBar", "Полоса графика", _exact(8), _size(4)),
        _style("ChartLegend", "Пояснение к графику", _KEEP_LINES + _spacing(4, 0), _size(NOTE_PT)),
        '<w:style w:type="table" w:default="1" w:styleId="TableNormal">'
        '<w:name w:val="Normal Table"/></w:style>',
        '<w:style w:type="table" w:styleId="TableGrid"><w:name w:val="Table Grid"/>'
        f'<w:basedOn w:val="TableNormal"/><w:tblPr><w:tblBorders>{borders}</w:tblBorders>'
        f"<w:tblCellMar>{padding}</w:tblCellMar></w:tblPr></w:style>",
    ]


def _title_page() -> list[str]:
    return [
        _style("Organisation", "Организация", _NO_HYPHENS + _CENTRE),
        _style("Approval", "Гриф утверждения", _NO_HYPHENS + f'<w:ind w:left="{twips(100)}"/>'),
        _style("Title", "Title", _NO_HYPHENS + _spacing(99, 11) + _CENTRE, _BOLD + _size(18)),
        _style("Subtitle", "Subtitle", _NO_HYPHENS + _CENTRE, _size(16)),
        _style("Notice", "Пометка на титуле", _NO_HYPHENS + _spacing(28, 0) + _CENTRE, "<w:i/>" + _size(12)),
        _style("Year", "Год издания", _CENTRE),
        _style("ReportTitle", "Название отчета", KEEP_NEXT + _NO_HYPHENS + _spacing(0, 12) + _CENTRE, _BOLD),
    ]


@cache
def styles_part() -> bytes:
    language = '<w:lang w:val="ru-RU" w:eastAsia="ru-RU" w:bidi="ar-SA"/>'
    defaults = (
        f"<w:docDefaults><w:rPrDefault><w:rPr>{FONTS}{_size(BODY_PT)}{language}</w:rPr></w:rPrDefault>"
        '<w:pPrDefault><w:pPr><w:spacing w:after="0" w:line="240" w:lineRule="auto"/></w:pPr></w:pPrDefault>'
        '</w:docDefaults><w:style w:type="paragraph" w:default="1" w:styleId="Normal">'
        '<w:name w:val="Normal"/>'
        "<w:qFormat/><w:pPr><w:widowControl/></w:pPr></w:style>"
        '<w:style w:type="character" w:customStyle="1" w:styleId="Gap"><w:name w:val="Нет данных"/>'
        '<w:rPr><w:shd w:val="clear" w:color="auto" w:fill="FFF2A8"/></w:rPr></w:style>'
    )
    return xml_part("styles", "".join([defaults, *_headings(), *_text(), *_tables(), *_title_page()]))
