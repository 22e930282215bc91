from typing import Any

from django import template

from techmap.composer.checks.finding import Finding

register = template.Library()

#: More than these would push a page's own content off the screen.
IN_VIEW = 3


@register.filter
def folded(findings: list[Finding]) -> dict[str, Any]:
    """The first few unexplained findings, the rest of them, and the explained ones."""
    waiting = [each for each in findings if not each.explanation]
    return {
        "first": waiting[:IN_VIEW],
        "rest": waiting[IN_VIEW:],
        "unexplained": len(waiting),
        "explained": [each for each in findings if each.explanation],
    }
