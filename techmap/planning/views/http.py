"""What the plan's forms share."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.forms import BaseForm

from stations.errors import Refused


@contextmanager
def refusal_shown(form: BaseForm, field: str | None = None) -> Iterator[None]:
    """An action's refusal of what was typed goes beside the field; a conflict, over the whole form."""
    try:
        yield
    except Refused as refusal:
        if refusal.status == 403:
            raise
        form.add_error(field if refusal.status == 400 else None, str(refusal))
