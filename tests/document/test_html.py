"""The document on screen."""

from dataclasses import replace
from importlib.resources import files

import pytest
import tinycss2
from lxml import html

from techmap.document.html import write_blocks, write_fragment, write_html
from techmap.document.tree import Field, Figure, Formula, Gap, Generated, Link, Text, paragraph, walk_sections
from tests.document import samples

MAP = samples.station_map(parts=3, size=2)
AWKWARD = samples.awkward_map(rows=5)


def parsed(*blocks):
    return html.fragment_fromstring(write_blocks(blocks), create_parent="div")


@pytest.mark.parametrize("document", [MAP, AWKWARD], ids=["map", "awkward"])
def test_a_fragment_suits_a_strict_content_policy_and_a_screen_reader(document):
    page = html.fromstring(write_fragment(document))
    assert not page.xpath("//@style | //style | //script")
    assert not page.xpath("//th[not(@scope)] | //img[not(@alt)] | //svg[not(parent::svg)][not(@aria-label)]")


def test_the_contents_lead_to_the_sections():
    page = html.fromstring(write_fragment(MAP))
    keys = [section.key for section in walk_sections(MAP.sections)]
    assert page.xpath("//section/@id") == keys
    assert page.xpath("//nav//@href") == [f"#{key}" for key in keys]
    assert {href[1:] for href in page.xpath("//a[@class='ref']/@href")} <= set(page.xpath("//@id"))


def test_users_text_stays_text():
    page = html.fromstring(write_html(AWKWARD))
    assert page.xpath("//section[@id='skipped']/h3")[0].text == f"3.4 {samples.MARKUP}"
    assert page.xpath("//meta[@name='author']/@content") == [samples.MARKUP]
    assert all(source.startswith("data:image/") for source in page.xpath("//@src"))


def test_fields_gaps_and_links():
    block = paragraph(Field("code", (Gap("код", "/facts/"),)), Gap("класс"), Link("путь", "/tracks/"))
    assert write_blocks([block]) == (
        '<p><span class="fact" data-fact="code"><a class="gap" href="/facts/">[нет данных: код]</a></span>'
        '<span class="gap">[нет данных: класс]</span><a href="/tracks/">путь</a></p>'
    )


def test_an_address_that_is_not_a_page_is_not_a_link():
    assert write_blocks([paragraph(Link("текст", "javascript:void(0)"))]) == "<p>текст</p>"


def test_generated_blocks_leave_no_trace():
    block = paragraph(Text("важно", bold=True))
    assert write_blocks([Generated((block,))]) == write_blocks([block]) == "<p><strong>важно</strong></p>"


def test_an_exported_page_needs_nothing_from_the_site():
    picture = samples.report(Figure(samples.picture(src="/pictures/1/")))
    document = replace(MAP, sections=MAP.sections + picture.sections)
    assert html.fromstring(write_fragment(document)).xpath("//@src") == ["/pictures/1/"]
    page = html.fromstring(write_html(document))
    assert all(address.startswith(("#", "data:")) for address in page.xpath("//@href | //@src"))
    assert ".doc table" in page.findtext(".//style")


def test_a_fraction_has_two_storeys_and_a_spoken_form():
    page = parsed(Formula(samples.CAPACITY))
    assert page.xpath("string(.//*[@class='below'])") == "Tпер"
    assert page.xpath(".//*[@role='math']/@aria-label")[0].startswith("N_нал = ")


def test_bars_stand_on_the_scale():
    page = parsed(samples.chart("1.1"))
    assert page.xpath(".//td[@class='scale']//text()")[:3] == ["−10", "−5", "0"]
    secure = page.xpath(".//tbody/tr[3]//rect")[0]
    assert (secure.get("x"), secure.get("width")) == ("22.22%", "11.11%")
    assert secure.get("x") == page.xpath(".//line[@stroke='#000000']/@x1")[0]
    assert page.xpath(".//tr[@class='total']/td/text()") == ["Общая продолжительность", "32,5"]


def test_the_stylesheet_touches_nothing_outside_the_document():
    def selectors(rules):
        for rule in rules:
            if rule.type == "at-rule":
                yield from selectors(tinycss2.parse_rule_list(rule.content, True, True))
            else:
                yield from tinycss2.serialize(rule.prelude).split(",")

    css = files("techmap.document").joinpath("static/document/screen.css").read_text("utf-8")
    found = list(selectors(tinycss2.parse_stylesheet(css, True, True)))
    assert {selector.strip()[:4] for selector in found} == {".doc"}
