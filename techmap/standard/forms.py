"""The forms only carry what is typed; the actions check it."""

from django import forms

from techmap.standard.texts import LABELS


def _field(name: str, rows: int = 0, hint: str = "") -> forms.CharField:
    widget = forms.Textarea({"rows": rows}) if rows else forms.TextInput({"autocomplete": "off"})
    return forms.CharField(label=LABELS[name], required=False, widget=widget, help_text=hint)


class SubsectionForm(forms.Form):
    title = _field("title")
    text = _field(
        "text",
        10,
        "Каждая строка – абзац. «- » в начале строки делает пункт списка, «# » – строку полужирным шрифтом.",
    )
    applies = _field(
        "applies",
        hint="Пусто – подраздел нужен всем станциям. Условия соединяются словами «и», «или», «не».",
    )
    absent = _field("absent", 1, "Печатается вместо текста и таблиц, например: «Платформ на станции нет».")
    hint = _field("hint", 2, "Видна автору карты и не печатается.")
    version = forms.CharField(required=False, widget=forms.HiddenInput)
