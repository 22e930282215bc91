from django import forms
from django.core.exceptions import ValidationError

from stations.esr import parse_esr
from stations.models import Line, Station
from stations.tables.cells import find_station
from stations.text import tidy


class TidyField(forms.CharField):
    def to_python(self, value: object) -> str:
        return tidy(super().to_python(value) or "")


class StationField(forms.Field):
    """A station named by its code or its name."""

    def to_python(self, value: object) -> Station | None:
        return find_station(text) if (text := tidy(str(value or ""))) else None


class StationForm(forms.ModelForm):
    esr = forms.CharField(label="Код ЕСР", help_text="Шесть цифр; последняя – контрольная.")

    class Meta:
        model = Station
        fields = ["esr", "name", "division"]
        field_classes = {"name": TidyField}

    def clean_esr(self) -> str:
        code = parse_esr(self.cleaned_data["esr"])
        if other := Station.objects.filter(esr=code).exclude(pk=self.instance.pk).first():
            raise ValidationError(f"Код {code} уже принадлежит станции {other}.")
        return code


class LineForm(forms.ModelForm):
    class Meta:
        model = Line
        fields = ["code", "name"]
        field_classes = {"code": TidyField, "name": TidyField}
        error_messages = {"code": {"unique": "Участок с таким номером уже есть."}}
