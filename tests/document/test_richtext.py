import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from techmap.document.richtext import RichTextError, read_html, to_html
from techmap.document.traversal import gaps_in, rebuild, text_of
from techmap.document.tree import Field, Figure, Gap, Generated, ItemList, Text, paragraph, walk_blocks

seeded = settings(derandomize=True, max_examples=300, deadline=None, database=None)

TAGS = [
    "p", "div", "h2", "b", "i", "u", "sub", "sup", "ul", "ol", "li",
    "table", "thead", "tfoot", "tr", "td", "th",
    "caption", "figure", "figcaption", "pre", "a", "font", "span", "span data-fact='name'", "td colspan=2",
    "th rowspan=3", "td data-align=right", "p style='mso-list:l0 level1'", "p style='mso-list:l1 level2'",
]  # fmt: skip
LETTERS = "абвгд"
pieces = st.sampled_from(
    [*LETTERS, " ", "\n", "&nbsp;", "&amp;", "&lt;", "&#1;", "&#13;", "<br>", "<img src=/1>"]
)
soup = st.lists(
    pieces | st.sampled_from([f"<{tag}>" for tag in TAGS] + [f"</{tag.split()[0]}>" for tag in TAGS]),
    max_size=40,
).map("".join)
nested = st.recursive(
    pieces,
    lambda inner: st.builds(
        lambda tag, parts: f"<{tag}>{''.join(parts)}</{tag.split()[0]}>",
        st.sampled_from(TAGS),
        st.lists(inner),
    ),
    max_leaves=15,
)
tables = st.lists(
    st.lists(st.tuples(st.sampled_from(["td", "th", "th rowspan=2", "td colspan=2"]), soup), max_size=3),
    max_size=3,
).map(
    lambda rows: "<table>" + "".join("<tr>" + "".join(f"<{tag}>{text}" for tag, text in row) for row in rows)
)


def stored(html):
    return to_html(read_html(html))


@seeded
@given(soup | nested | tables)
def test_storing_keeps_all_the_text_and_is_idempotent(html):
    once = stored(html)
    assert stored(once) == once
    assert sorted(filter(LETTERS.__contains__, once)) == sorted(filter(LETTERS.__contains__, html))


@seeded
@given(
    st.lists(st.text(st.characters()) | soup | st.sampled_from(["<!--", "<svg>", "<?xml ", "\ud800"])).map(
        "".join
    )
)
def test_any_text_is_read_or_refused(html):
    try:
        once = stored(html)
    except RichTextError as error:
        assert "глуб" in str(error)
    else:
        assert stored(once) == once


@pytest.mark.parametrize(
    ("html", "expected"),
    [
        ("", ""),
        ("<p>&nbsp;</p>", ""),
        ("а <b>б</b>\n в", "<p>а <strong>б</strong> в</p>"),
        ("а\x0bб", "<p>а б</p>"),
        ("<section>а</section><section>б</section>", "<p>а</p><p>б</p>"),
        ("<h1>а</h1>", "<h4>а</h4>"),
        ('<p onclick="x()" style="color:red">а<script>б</script></p>', "<p>а</p>"),
        ('<b style="font-weight:normal"><p>а</p></b>', "<p>а</p>"),
        ("<ul><li>а</li><ul><li>б</li></ul></ul>", "<ul><li><p>а</p><ul><li><p>б</p></li></ul></li></ul>"),
    ],
)
def test_stored_form(html, expected):
    assert stored(html) == expected


@pytest.mark.parametrize(
    ("html", "cause"),
    [
        ("я" * 1_000_001, "длиннее миллиона"),
        ("<div>" * 300 + "я", "слишком глубоко"),
        ("<span></i>" * 300 + "я", "слишком глубоко"),
        ("<table><td>" * 100 + "я", "слишком глубоко"),
        ("<ul><li>" * 11 + "я", "глубже 10"),
        ("<ul>" * 12 + "я", "глубже 10"),
        ("<table><tr>" + "<td>я" * 64, "63 столбцов"),
    ],
    ids=range(7),
)
def test_limits_are_named(html, cause):
    with pytest.raises(RichTextError, match=cause):
        read_html(html)


def word_item(name, level, marker, text):
    return (
        f"<p class=MsoListParagraph style='text-indent:-18.0pt;mso-list:{name} level{level} lfo1'>"
        f"<![if !supportLists]><span><span style='mso-list:Ignore'>{marker}<span style='font:7.0pt'>&nbsp; "
        f"</span></span></span><![endif]>{text}<o:p></o:p></p>\r\n"
    )


def test_a_paste_from_word_keeps_lists_and_tables():
    html = (
        "<html><head><title>Документ1</title><!--[if gte mso 9]><xml>"
        + '<w:LsdException Locked="false" Name="Normal"/>' * 370
        + "</xml><![endif]--><style>p.MsoNormal {margin:0}</style></head><body><!--StartFragment-->"
        + word_item("l0", 1, "1.", "Прием")
        + word_item("l0", 2, "o", "осмотр")
        + word_item("l0", 1, "2.", "Отправление")
        + word_item("l1", 1, "·", "Связь")
        + "<p class=MsoNormal>Итого<o:p></o:p></p>"
        + word_item("l1", 1, "·", "Свет")
        + "<table class=MsoTableGrid><tr><td width=301 colspan=2><p><b>Путь</b></p></td></tr>"
        "<tr><td><p>I</p></td><td><p><o:p>&nbsp;</o:p></p></td></tr></table></body></html>"
    )
    assert stored(html) == (
        "<ol><li><p>Прием</p><ul><li><p>осмотр</p></li></ul></li><li><p>Отправление</p></li></ol>"
        "<ul><li><p>Связь</p></li></ul><p>Итого</p><ul><li><p>Свет</p></li></ul>"
        '<table><tbody><tr><td colspan="2"><p><strong>Путь</strong></p></td></tr>'
        "<tr><td><p>I</p></td><td></td></tr></tbody></table>"
    )


def test_rebuilding_reaches_fields_and_figures_at_any_depth():
    html = (
        '<table><tr><th><span data-fact="a">?</span><tr><td><ul><li><span data-fact="b">?</span><img src=/1>'
    )
    blocks = rebuild(
        [*read_html(html), Generated((paragraph(Field("c")),))],
        field=lambda field: Text(field.name),
        figure=lambda figure: paragraph(figure.image.src),
    )
    assert text_of(blocks, " ") == "a b /1 c"
    assert not any(isinstance(block, Figure) for block in walk_blocks(blocks))


def test_each_gap_is_listed_once():
    length, name = Gap("длина"), Gap("название")
    assert gaps_in([paragraph(length), ItemList(((paragraph(Field("name", (name,)), length),),))]) == [
        length,
        name,
    ]
