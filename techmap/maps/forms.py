from datetime import date

from django import forms

from stations.text import show_date
from stations.values import parse_date
from techmap.maps.actions.approval import MAX_NOTE


class DayField(forms.Field):
    """A date in any usual spelling."""

    def to_python(self, value: object) -> date | None:
        return parse_date(value) if str(value or "").strip() else None

    def prepare_value(self, value: object) -> object:
        return show_date(value) if isinstance(value, date) else value


def note_field(label: str, *, required: bool = False, help_text: str = "") -> forms.CharField:
    widget = forms.Textarea({"rows": 2})
    return forms.CharField(
        label=label, required=required, help_text=help_text, max_length=MAX_NOTE, widget=widget
    )


class ApprovalForm(forms.Form):
    effective_from = DayField(label="Ввести в действие с")


class ReturnForm(forms.Form):
    reason = note_field("Причина возврата", required=True)


class PaperEditionForm(forms.Form):
    approved_on = DayField(label="Дата утверждения", help_text="Например: 15.03.2023")
    remark = note_field("Примечание", help_text="Кто утвердил, номер приказа.")
