"""A forecast's settings, and the forms that become corrections."""

from __future__ import annotations

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict

from stations.errors import Refused
from stations.forms import TidyField
from stations.schema.choices import DIRECTIONS
from stations.values import parse_time
from techmap.forecasts.actions import SETTINGS
from techmap.forecasts.models import Forecast
from techmap.forecasts.trains import nearest
from techmap.graphs.line_facts import FREIGHT_CATEGORIES
from techmap.graphs.problems import direction_by_number
from techmap.graphs.tables import CATEGORIES, NUMBER
from techmap.timetable import forecasting
from techmap.timetable.forecasting.reading import MAX_MASS_T
from techmap.timetable.forecasting.times import minutes
from techmap.timetable.model import DAY_MIN, Train
from techmap.timetable.reading import MAX_LENGTH_M

Json = dict[str, Any]

WAYS = {
    "shift": "Перенести всю нитку",
    "run_forward": "Время хода, сдвиг последующих",
    "run_backward": "Время хода, сдвиг предыдущих",
    "adjacent": "Два прилегающих перегона",
    "stop": "Стоянка",
}


class ClockField(forms.Field):
    """A time in any spelling that the tables take."""

    widget = forms.TimeInput({"size": 6}, "%H:%M")

    def to_python(self, value: Any) -> Any:
        return parse_time(value) if value else None


class SettingsForm(forms.ModelForm):
    start = ClockField(label="Начало")

    class Meta:
        model = Forecast
        fields = SETTINGS
        widgets = {"date": forms.DateInput({"type": "date"}, "%Y-%m-%d")}


class CorrectionForm(forms.Form):
    def __init__(self, made: forecasting.Forecast, data: QueryDict | None = None) -> None:
        super().__init__(data)
        self.made, self.line = made, made.graph.problem

    def correction(self) -> Json:
        """Raises ``Refused`` with the first thing that is wrong."""
        for name, errors in self.errors.items():
            raise Refused(f"{self[name].label}: {errors[0]}")
        return self._correction(self.cleaned_data)

    def _correction(self, typed: Json) -> Json:
        raise NotImplementedError


class TrainForm(CorrectionForm):
    """Deleting, hiding or showing a train."""

    kind = forms.CharField(label="Способ")
    train = forms.CharField(label="Поезд")

    def _correction(self, typed: Json) -> Json:
        return {"kind": typed["kind"], "train": typed["train"]}

    def _train(self) -> Train:
        number = self.cleaned_data["train"]
        if train := next((each for each in self.line.trains if each.number == number), None):
            return train
        raise Refused(f"В прогнозе нет поезда {number}.")


class WayForm(TrainForm):
    """Each of the five ways moves some part of the path by ``by_min``, as a drag does."""

    by_min = forms.IntegerField(label="Сдвиг", min_value=-DAY_MIN, max_value=DAY_MIN)
    section = forms.IntegerField(label="Перегон", required=False)
    station = forms.IntegerField(label="Станция", required=False)
    backward = forms.BooleanField(required=False)

    def _correction(self, typed: Json) -> Json:
        train, kind, by = self._train(), typed["kind"], typed["by_min"]
        named, times = super()._correction(typed), self.made.graph.paths.get(train.number)
        if not by:
            raise Refused("Укажите сдвиг в минутах: со знаком минус – раньше, без знака – позже.")
        if kind == "shift" or times is None:
            return named | {"kind": "shift", "by_min": by}
        if kind in ("run_forward", "run_backward"):
            if typed["section"] not in (sections := self.line.route_sections(train)):
                raise Refused("Выберите перегон, по которому следует поезд.")
            step = sections.index(typed["section"])
            left, came = minutes(times)[2 * step : 2 * step + 2]
            if (run := came - left + (by if kind == "run_forward" else -by)) < 1:
                raise Refused(f"Время хода по перегону – {came - left} мин; оно должно остаться больше нуля.")
            return named | {"section": typed["section"], "minutes": run}
        if typed["station"] not in (route := self.line.route(train))[1:-1]:
            raise Refused("Выберите промежуточную станцию маршрута поезда.")
        named["station"] = self.line.stations[typed["station"]].name
        if kind == "adjacent":
            return named | {"by_min": by}
        came, left = minutes((times[route.index(typed["station"])],))
        stands = max(left - came + (-by if typed["backward"] else by), 0)
        if stands == left - came:
            raise Refused(f"На станции {named['station']} у поезда нет стоянки, сократить ее нельзя.")
        return named | {"minutes": stands, "backward": typed["backward"]}


class TimesForm(TrainForm):
    """The table of times. A station with one time is passed without a stop."""

    def _correction(self, typed: Json) -> Json:
        train, data = self._train(), self.data
        names = [self.line.stations[index].name for index in self.line.route(train)]
        known = minutes(self.made.graph.paths.get(train.number, train.past))
        last, times = known[0] if known else train.ready, list[list[int | None]]()
        for step, name in enumerate(names):
            came, left = (data.get(f"{event}-{step}", "").strip() for event in ("arrival", "departure"))
            arrives = self._minute(name, came or left, last)
            leaves = self._minute(name, left or came, arrives)
            if (step and arrives <= last) or leaves < arrives:
                raise Refused(f"Время по станции {name} не следует за предыдущим.")
            times.append([arrives if step else None, leaves if name != names[-1] else None])
            last = leaves
        return super()._correction(typed) | {"times": times}

    @staticmethod
    def _minute(station: str, text: str, near: int) -> int:
        if not text:
            raise Refused(f"Не указано время по станции {station}.")
        try:
            time = parse_time(text)
        except ValidationError as error:
            raise Refused(f"Станция {station}. {error.messages[0]}") from None
        return nearest(60 * time.hour + time.minute, near)


class AddForm(CorrectionForm):
    number = TidyField(label="Номер поезда", max_length=NUMBER.max_length)
    category = forms.ChoiceField(label="Категория", choices=[(k, CATEGORIES[k]) for k in FREIGHT_CATEGORIES])
    ready = ClockField(label="Время отправления")
    direction = forms.ChoiceField(
        label="Направление", required=False, choices=[("", "по номеру"), *DIRECTIONS.items()]
    )
    origin = forms.ChoiceField(label="От станции", required=False)
    destination = forms.ChoiceField(label="До станции", required=False)
    length_m = forms.IntegerField(label="Длина, м", min_value=1, max_value=MAX_LENGTH_M)
    mass_t = forms.IntegerField(label="Масса, т", required=False, min_value=1, max_value=MAX_MASS_T)
    series = TidyField(label="Серия локомотива", required=False, max_length=20)
    special = forms.BooleanField(label="Опасный или негабаритный груз", required=False)
    avoid = forms.BooleanField(label="С учетом конфликтов", required=False, initial=True)

    def __init__(self, made: forecasting.Forecast, data: QueryDict | None = None) -> None:
        super().__init__(made, data)
        ends = [("", "конец участка"), *((station.name, station.name) for station in self.line.stations)]
        for name in ("origin", "destination"):
            self.fields[name] = forms.ChoiceField(label=self.fields[name].label, required=False, choices=ends)
        self.initial["length_m"] = round(made.request.settings.norm_length_m)

    def _correction(self, typed: Json) -> Json:
        if not (direction := typed["direction"] or direction_by_number(typed["number"])):
            raise Refused("В номере поезда нет цифр: укажите направление.")
        settings = self.made.request.settings
        train = {name: typed[name] for name in ("number", "category", "length_m", "mass_t", "special")}
        train |= {"from": typed["origin"], "to": typed["destination"], "series": typed["series"].upper()}
        ready = nearest(60 * typed["ready"].hour + typed["ready"].minute, settings.end)
        train = {key: value for key, value in train.items() if value}
        return {
            "kind": "add",
            "train": train | {"direction": direction, "ready": ready},
            "avoid": typed["avoid"],
        }


def correction_of(made: forecasting.Forecast, data: QueryDict) -> Json:
    kinds: dict[str, type[CorrectionForm]] = {"add": AddForm, "times": TimesForm}
    kind = data.get("kind", "")
    return kinds.get(kind, WayForm if kind in WAYS else TrainForm)(made, data).correction()
