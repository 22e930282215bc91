from typing import Any

from django import forms

from stations.access import Actor, Right
from stations.models import Division, Station
from techmap.jobs import actions
from techmap.jobs.models import Export


class OrderForm(forms.Form):
    title: str
    prefix: str
    formats = forms.ChoiceField(label="Формат", choices=Export.Formats.choices)

    def __init__(self, actor: Actor, data: Any = None) -> None:
        super().__init__(data)
        self.actor = actor
        self.order_fields([name for name in self.fields if name != "formats"])

    def offer(self, name: str, rows: Any) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = rows
        if rows.count() == 1:
            field.empty_label = None

    def place(self) -> Export:
        raise NotImplementedError


class DivisionForm(OrderForm):
    title = "Карты отделения одним архивом"
    prefix = "division"
    division: forms.ModelChoiceField[Division] = forms.ModelChoiceField(
        None, label="Отделение", empty_label="Выберите отделение"
    )
    source = forms.ChoiceField(label="Что выгрузить", choices=Export.Source.choices)

    def __init__(self, actor: Actor, data: Any = None) -> None:
        super().__init__(actor, data)
        self.offer("division", Division.objects.filter(pk__in=actor.stations(Right.READ).values("division")))
        self.fields["source"].widget.choices = [
            (source, label) for source, label in Export.Source.choices if actor.can(actions.RIGHT_TO[source])
        ]

    def place(self) -> Export:
        return actions.export_division(self.actor, **self.cleaned_data)


class PartForm(OrderForm):
    title = "Один раздел проекта карты"
    prefix = "part"
    station: forms.ModelChoiceField[Station] = forms.ModelChoiceField(
        None, label="Станция", to_field_name="esr", empty_label="Выберите станцию"
    )
    part = forms.TypedChoiceField(
        label="Раздел",
        coerce=int,
        choices=lambda: [(number, f"{number}. {title}") for number, title in actions.part_titles().items()],
    )

    def __init__(self, actor: Actor, data: Any = None) -> None:
        super().__init__(actor, data)
        self.offer("station", actions.exportable(actor, Export.Source.DRAFTS).order_by("sort_key"))

    def place(self) -> Export:
        return actions.export_part(self.actor, **self.cleaned_data)
