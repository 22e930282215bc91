from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import QueryDict

from stations.access import Actor, Right
from stations.forms import StationField
from stations.models import Division, Station
from techmap.accounts.models import User
from techmap.maps.forms import DayField, note_field
from techmap.planning import selection
from techmap.planning.models import Code, ItemQuerySet, Periods, Reason

NOBODY = "none"
_DAY_HINT = "В виде ДД.ММ.ГГГГ"


class Filters(forms.Form):
    """What the dashboard and its exports are narrowed to. A value that is not offered narrows nothing."""

    division = forms.ModelChoiceField(Division.objects, label="Отделение", required=False, empty_label="все")
    reason = forms.ChoiceField(label="Основание", required=False, choices=[("", "любое"), *Code.choices])
    month = forms.ChoiceField(label="Месяц", required=False)
    responsible = forms.ChoiceField(label="Ответственный", required=False)

    def __init__(self, data: QueryDict, actor: Actor, today: date) -> None:
        super().__init__(data)
        self.actor, self.visible, self.today = actor, selection.visible(actor), today
        self.spans = {span.key: span for span in selection.spans(today)}
        fields: dict[str, Any] = self.fields
        fields["division"].queryset = Division.objects.filter(
            pk__in=actor.stations(Right.VIEW).values("division")
        )
        fields["month"].choices = [("", "любой"), *((key, span.name) for key, span in self.spans.items())]
        people = User.objects.filter(pk__in=self.visible.values("responsible")).order_by("full_name", "pk")
        fields["responsible"].choices = [
            ("", "любой"),
            (NOBODY, "не назначен"),
            *((str(user.pk), str(user)) for user in people),
        ]
        self.full_clean()

    def items(self, *, but: str = "") -> ItemQuerySet:
        """A chart leaves out the filter that it sets, so that its other bars stay to be chosen."""
        chosen, items = {**self.cleaned_data, but: None}, self.visible
        if division := chosen.get("division"):
            items = items.filter(station__division=division)
        if code := chosen.get("reason"):
            items = items.filter(pk__in=Reason.objects.filter(code=code).values("item"))
        if month := chosen.get("month"):
            items = items.filter(self.spans[month].test)
        if user := chosen.get("responsible"):
            items = items.filter(responsible=None if user == NOBODY else user)
        return items

    def stations(self) -> QuerySet[Station]:
        """Those whose review could change what is selected."""
        stations, division = self.actor.stations(Right.VIEW), self.cleaned_data.get("division")
        return stations.filter(division=division) if division else stations

    def in_words(self) -> str:
        """«отделение – Минское; месяц – март 2027»"""
        fields: dict[str, Any] = self.fields
        return "; ".join(
            f"{fields[name].label.lower()} – "
            f"{value if name == 'division' else dict(fields[name].choices)[value]}"
            for name, value in self.cleaned_data.items()
            if value
        )


class CheckForm(forms.Form):
    remark = note_field("Примечание", help_text="Кто участвовал в проверке, номер акта.")


class MoveForm(forms.Form):
    day = DayField(label="Новый срок", help_text=_DAY_HINT)
    reason = note_field("Причина переноса", required=True)


class PersonField(forms.ModelChoiceField):
    def label_from_instance(self, user: Any) -> str:
        return f"{user} ({user.post})" if user.post else str(user)


class AssignForm(forms.Form):
    user = PersonField(User.objects.none(), label="Ответственный", required=False, empty_label="не назначен")

    def offer(self, people: QuerySet[User]) -> None:
        field: Any = self.fields["user"]
        field.queryset = people


class OrderForm(forms.Form):
    text = note_field(
        "Содержание указания", required=True, help_text="Что переработать и на каком основании."
    )
    due = DayField(label="Срок исполнения", help_text=_DAY_HINT)


class WideOrderForm(OrderForm):
    """An order to one station, or to every station of a division."""

    station = StationField(label="Станция", required=False, help_text="Название или код ЕСР.")
    division = forms.ModelChoiceField(
        Division.objects, label="Или все станции отделения", required=False, empty_label="не выбрано"
    )
    field_order = ["station", "division"]

    def clean(self) -> None:
        if self.has_error("station") or self.has_error("division"):
            return
        station, division = self.cleaned_data["station"], self.cleaned_data["division"]
        if bool(station) == bool(division):
            raise ValidationError({"station": "Укажите что-то одно: станцию или отделение."})
        if division and not division.stations.exists():
            raise ValidationError({"division": "В этом отделении нет станций."})

    def stations(self) -> list[Station]:
        station = self.cleaned_data["station"]
        return [station] if station else list(self.cleaned_data["division"].stations.all())


class SpreadForm(forms.Form):
    division = forms.ModelChoiceField(Division.objects, label="Отделение", required=False, empty_label="все")


class PeriodsForm(forms.ModelForm):
    class Meta:
        model = Periods
        fields = [field.name for field in Periods._meta.fields if not field.primary_key]
