"""Text and formulas as HTML."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from urllib.parse import quote

from techmap.calc.notation import Brackets, Literal, Math, Operator, Power, Ratio, Run, Symbol, linear
from techmap.document.layout.formulas import power_base, storeys
from techmap.document.layout.typography import NBSP, clean, typeset, typeset_inlines
from techmap.document.tree import Break, Field, Gap, Inline, InlineMath, Link, Reference, Text


def text_html(text: str) -> str:
    return escape(typeset(text))


def attribute(value: str) -> str:
    return escape(clean(value))


def anchor_href(anchor: str) -> str:
    return "#" + quote(clean(anchor), safe="")


def inlines_html(content: tuple[Inline, ...], *, on_site: bool) -> str:
    """Addresses and the names of fields are written only ``on_site``."""
    return _inlines(typeset_inlines(content), on_site)


def _inlines(content: Iterable[Inline], on_site: bool) -> str:
    return "".join(_inline(inline, on_site) for inline in content)


def _inline(inline: Inline, on_site: bool) -> str:
    match inline:
        case Text():
            return _styled(inline)
        case Break():
            return "<br>"
        case Field(name, content):
            html = _inlines(content, on_site)
            return f'<span class="fact" data-fact="{escape(name)}">{html}</span>' if on_site else html
        case Gap() if on_site and _is_followable(inline.href):
            return f'<a class="gap" href="{attribute(inline.href)}">{escape(inline.text)}</a>'
        case Gap():
            return f'<span class="gap">{escape(inline.text)}</span>'
        case Link(text, href) if on_site and _is_followable(href):
            return f'<a href="{attribute(href)}">{escape(text)}</a>'
        case Link(text):
            return escape(text)
        case Reference(anchor, text):
            return f'<a class="ref" href="{anchor_href(anchor)}">{escape(text)}</a>'
        case InlineMath(math):
            return math_html(math)


def _is_followable(href: str) -> bool:
    return href.startswith(("/", "#", "?", "https://", "http://"))


def _styled(text: Text) -> str:
    html = escape(text.text, quote=False)
    for tag in (text.script, text.underline and "u", text.italic and "em", text.bold and "strong"):
        if tag:
            html = f"<{tag}>{html}</{tag}>"
    return html


def math_html(math: Math) -> str:
    """Plain spans rather than MathML, which WeasyPrint does not know."""
    return f'<span class="math" role="math" aria-label="{attribute(linear(math))}">{_math(math)}</span>'


def _math(math: Math) -> str:
    match math:
        case Symbol(letter, index):
            return f"<i>{text_html(letter)}</i>" + (f"<sub>{text_html(index)}</sub>" if index else "")
        case Literal(text):
            return text_html(text).replace(" ", NBSP) if len(text) < 25 else text_html(text)
        case Operator(sign):
            return f"{NBSP}{text_html(sign)} "
        case Ratio(numerator, denominator):
            return (
                f'<span class="ratio"><span class="above">{_math(numerator)}</span>'
                f'<span class="below">{_math(denominator)}</span></span>'
            )
        case Power(base, exponent):
            opening = '<sup class="high">' if storeys(base) > 1 else "<sup>"
            return f"{_math(power_base(math))}{opening}{_math(exponent)}</sup>"
        case Brackets(content) if storeys(content) > 1:
            return f'<span class="tall">(</span>{_math(content)}<span class="tall">)</span>'
        case Brackets(content):
            return f"({_math(content)})"
        case Run(parts):
            return "".join(map(_math, parts))
