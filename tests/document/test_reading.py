import pytest

from techmap.document.reading import WordFileError, blocks_of, read_docx
from techmap.document.richtext import to_html
from tests.document import word_files as w
from tests.document.word_files import CLAUSES, STEPS, bold, cell, docx, item, p, run, table

OLD_OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


def html(*body, **parts):
    return to_html(blocks_of(read_docx(docx(*body, **parts)).pieces))


def test_emphasis_is_kept_and_runs_are_joined():
    line = p(
        "Пу",
        "ть ",
        bold("3"),
        run("2", '<w:vertAlign w:val="superscript"/>'),
        run(" <а>", '<w:b w:val="0"/>'),
    )
    assert html(line, p(" ")) == "<p>Путь <strong>3</strong><sup>2</sup> &lt;а&gt;</p>"


def test_lists_nest():
    assert html(item("а", STEPS), item("б", level=1), item("в", STEPS)) == (
        "<ol><li><p>а</p><ul><li><p>б</p></li></ul></li><li><p>в</p></li></ol>"
    )


def test_a_number_that_a_list_would_change_stays_as_text():
    body = item("а", CLAUSES), item("б", CLAUSES, 1), item("в", CLAUSES), item("г", CLAUSES, 1)
    assert html(*body) == "<ol><li><p>а</p></li></ol><p>1.1. б</p><p>2. в</p><p>2.1. г</p>"


def test_merged_cells_come_once():
    start, on, wide = '<w:vMerge w:val="restart"/>', "<w:vMerge/>", '<w:gridSpan w:val="2"/>'
    assert html(table([cell("а", start), cell("б", wide)], [cell("", on), "в", "г"])) == (
        '<table><tbody><tr><td rowspan="2"><p>а</p></td><td colspan="2"><p>б</p></td></tr>'
        "<tr><td><p>в</p></td><td><p>г</p></td></tr></tbody></table>"
    )


def test_tracked_changes_are_accepted():
    deleted = "<w:del><w:r><w:delText>старое</w:delText></w:r></w:del>"
    moved = f"<w:moveFrom>{run('оттуда')}</w:moveFrom><w:moveTo>{run('сюда')}</w:moveTo>"
    row_gone = f"<w:tbl><w:tr><w:trPr><w:del/></w:trPr>{cell('строка')}</w:tr></w:tbl>"
    joined = p("Нача", properties="<w:rPr><w:del/></w:rPr>")
    assert html(joined, p("ло ", f"<w:ins>{run('новое ')}</w:ins>", deleted, moved), row_gone) == (
        "<p>Начало новое сюда</p>"
    )


def test_a_text_box_comes_once_after_its_paragraph():
    box = f"<w:txbxContent>{p('В рамке')}</w:txbxContent>"
    both = (
        f"<w:r><mc:AlternateContent><mc:Choice><w:drawing>{box}</w:drawing></mc:Choice>"
        f"<mc:Fallback><w:pict><v:shape>{box}</v:shape></w:pict></mc:Fallback></mc:AlternateContent></w:r>"
    )
    assert html(p("До ", both, "после")) == "<p>До после</p><p>В рамке</p>"


def test_a_footnote_follows_its_paragraph_even_if_it_refers_to_itself():
    reference = '<w:r><w:footnoteReference w:id="7"/></w:r>'
    note = f'<w:footnote w:id="7">{p("По ТРА.", reference)}</w:footnote>'
    assert (
        html(p("Длина", reference), footnotes=note) == "<p>Длина<sup>1)</sup></p><p><sup>1)</sup> По ТРА.</p>"
    )


def test_controls_links_fields_and_symbols_give_their_text():
    control = f"<w:sdt><w:sdtPr/><w:sdtContent>{p('Выбрано')}</w:sdtContent></w:sdt>"
    link = f'<w:hyperlink r:id="site">{run("сайт")}</w:hyperlink>'
    sign = '<w:r><w:sym w:font="Symbol" w:char="F074"/></w:r>'
    links = {"site": ("hyperlink", "https://example.invalid/a")}
    assert html(control, p(link, ", ", w.field("DATE", "01.02.2020"), " ", sign), links=links) == (
        "<p>Выбрано</p><p>сайт (https://example.invalid/a), 01.02.2020 τ</p>"
    )


def test_an_equation_is_spelt_out():
    def m(text):
        return f"<m:r><m:t>{text}</m:t></m:r>"

    time = f"<m:sSub><m:e>{m('t')}</m:e><m:sub>{m('пр')}</m:sub></m:sSub>"
    ratio = f"<m:f><m:num>{m('a+b')}</m:num><m:den>{m('2')}</m:den></m:f>"
    assert html(p(f"<m:oMath>{time}{m('=')}{ratio}</m:oMath>")) == "<p>t_пр=(a+b)/2</p>"


def test_a_picture_takes_its_caption():
    file = read_docx(docx(p(w.picture("a.png")), p("Рис. 4 – Горловина"), media={"a.png": w.png()}))
    (figure,) = blocks_of(file.pieces)
    assert (figure.image.width_px, figure.image.data, figure.caption.title) == (40, w.png(), "Горловина")


def test_what_cannot_be_kept_is_named(tmp_path):
    (tmp_path / "linked.png").write_bytes(w.png())
    embedded = '<w:r><w:object><v:shape/><o:OLEObject ProgID="Visio.Drawing.11"/></w:object></w:r>'
    line = p(
        w.picture("a.emf"), w.drawing("<c:chart/>", "Погрузка"), embedded, w.drawing('<a:blip r:link="far"/>')
    )
    links = {"far": ("image", (tmp_path / "linked.png").as_uri())}
    file = read_docx(docx(line, media={"a.emf": b"\x01\0\0\0"}, links=links))
    assert file.omissions == [
        "рисунок EMF «Рисунок 1, a.emf»",
        "диаграмма «Погрузка»",
        "внедренный объект «Visio.Drawing.11»",
        "рисунок, которого нет в файле «Рисунок 1, linked.png»",
    ]
    assert file.pieces[0].text.count("[не перенесено: ") == 4


def test_margins_and_comments_are_read_without_page_numbers():
    file = read_docx(docx(p("Текст"), header=p("Карта ", w.field("PAGE", "2")), comments=p("Уточнить")))
    assert [piece.text for piece in file.margins + file.comments] == ["Карта", "Уточнить"]


def test_strict_open_xml_is_read():
    parts = w.unzipped(docx(p("Текст")))
    usual, strict = (
        b"schemas.openxmlformats.org/wordprocessingml/2006/main",
        b"purl.oclc.org/ooxml/wordprocessingml/main",
    )
    data = w.zipped({name: content.replace(usual, strict) for name, content in parts.items()})
    assert read_docx(data).pieces[0].text == "Текст"


def test_entities_are_never_expanded(tmp_path):
    (tmp_path / "private.txt").write_text("private")
    parts = w.unzipped(docx(p("NAME")))
    doctype = f'<!DOCTYPE d [<!ENTITY e SYSTEM "{(tmp_path / "private.txt").as_uri()}">]>'.encode()
    parts["word/document.xml"] = doctype + parts["word/document.xml"].replace(b"NAME", b"&e;")
    with pytest.raises(WordFileError, match="поврежден"):
        read_docx(w.zipped(parts))


def nested(depth):
    return table([nested(depth - 1) + p()]) if depth else p("дно")


def test_nesting_up_to_the_limit_is_read():
    assert html(nested(10)).count("<table>") == 10


REFUSALS = {
    "старого формата.*Сохранить как": lambda: OLD_OFFICE,
    "защищен паролем": lambda: OLD_OFFICE + "EncryptedPackage".encode("utf-16-le"),
    "RTF": lambda: rb"{\rtf1\ansi}",
    "файл PDF": lambda: b"%PDF-1.7",
    "не документ .docx": lambda: b"<html>",
    "OpenDocument": lambda: w.zipped({"content.xml": ""}),
    "книга Excel": lambda: w.zipped({"xl/workbook.xml": ""}),
    "поврежден": lambda: docx(p("Текст"))[:-40],
    "больше допустимых 150 МБ": lambda: w.zipped({"a": bytes(151 * 2**20)}),
    "3 млн тегов": lambda: docx("<w:r/>" * 3_000_001),
    "больше 200000 абзацев": lambda: docx("<w:p/>" * 200_001),
    "больше 5000 строк": lambda: docx(table(*[["а"]] * 5001)),
    "больше 63 столбцов": lambda: docx(table([cell("а", '<w:gridSpan w:val="999999"/>')])),
    "80 млн точек": lambda: docx(p(w.picture("a.png")), media={"a.png": w.png((9000, 9000), "1", 0)}),
    "слишком глубоко": lambda: docx(nested(11)),
    "вложены друг в друга": lambda: docx(p("<w:ins>" * 5000 + "</w:ins>" * 5000)),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_a_refusal_names_its_cause(message):
    with pytest.raises(WordFileError, match=message):
        read_docx(REFUSALS[message]())
