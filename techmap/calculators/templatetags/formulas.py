"""Mathematics in templates, typeset as a map's document has it. Use inside an element of class ``doc``."""

from django import template
from django.utils.safestring import SafeString, mark_safe

from techmap.calc.notation import Math
from techmap.calc.numerals import unit_after
from techmap.document.html import write_blocks
from techmap.document.html.inlines import math_html
from techmap.document.tree import Formula

register = template.Library()
register.filter(unit_after)


@register.filter
def formula(math: Math) -> SafeString:
    return mark_safe(write_blocks([Formula(math)]))


@register.filter
def symbol(math: Math | None) -> SafeString:
    return mark_safe(math_html(math) if math else "")
