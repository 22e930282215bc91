from django import template

from techmap.composer.comparison import Mark, SectionChange

register = template.Library()


@register.filter
def without(change: SectionChange, mark: Mark) -> SectionChange:
    return change.without(mark)
