"""The calculators. One view runs them all; each also gets a path of its own, to describe its inputs."""

from typing import Any

from django.urls import URLPattern, path
from drf_spectacular.utils import extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from techmap.api.base import View
from techmap.api.errors import Invalid
from techmap.api.parsing import ExactJSONParser
from techmap.api.schema import Declared, Json, closed_object, one_of, operation
from techmap.calc import CALCULATORS, CalculationError, Calculator, Input, calculate
from techmap.calc.inputs import MAX_TEXT_LENGTH, Bounds
from techmap.calculators import catalogue


class CalculatorSerializer(serializers.Serializer):
    name = serializers.CharField()
    title = serializers.CharField()
    group = serializers.CharField()
    description = serializers.CharField()


class DeclarationSerializer(CalculatorSerializer):
    inputs = serializers.ListField(child=serializers.DictField())
    example = serializers.DictField()


class StepSerializer(serializers.Serializer):
    key = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    formula = serializers.CharField()
    substituted = serializers.CharField()
    value = serializers.FloatField()
    unit = serializers.CharField()


class CalculationSerializer(serializers.Serializer):
    results = serializers.DictField(child=serializers.FloatField())
    steps = StepSerializer(many=True)


class Calculators(View):
    @operation(CalculatorSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the calculators"""
        return self.page([catalogue.summary(each) for each in CALCULATORS.values()])


class OneCalculator(View):
    parser_classes = [ExactJSONParser]

    def get(self, request: Request, name: str) -> Response:
        """Describe a calculator's inputs"""
        return Response(catalogue.declaration(catalogue.find(name)))

    def post(self, request: Request, name: str) -> Response:
        """Calculate"""
        try:
            return Response(calculate(catalogue.find(name).name, dict(request.data)).as_json())
        except CalculationError as error:
            raise Invalid(error.problems.items()) from None


_FRACTION = {
    "type": "string",
    "pattern": "[0-9] ?[/,] ?[0-9]",
    "description": "A fraction: 2/3, 7 1/2 or 7,5.",
}


def _number_schema(bounds: Bounds | None) -> Json:
    if bounds is None:
        return {"type": "number"}
    if bounds.choices:
        return {"type": "integer", "enum": list(bounds.choices)}
    return {
        "type": "integer" if bounds.whole else "number",
        "minimum": bounds.low,
        "maximum": bounds.high,
        "exclusiveMinimum": not bounds.low_included,
        "exclusiveMaximum": not bounds.high_included,
    }


def _fields(inputs: tuple[Input, ...]) -> tuple[Json, list[str]]:
    return {item.key: _input_schema(item) for item in inputs}, [item.key for item in inputs if item.required]


def _input_schema(item: Input) -> Json:
    one: dict[str, Json] = {
        "number": {"oneOf": [_number_schema(item.bounds), _FRACTION]},
        "record": closed_object(*_fields(item.fields)),
        "text": {"type": "string", "maxLength": MAX_TEXT_LENGTH},
        "time": {"type": "string", "pattern": "^[0-2]?[0-9]:[0-5][0-9]$"},
        "flag": {"type": "boolean"},
    }
    schema = one.get(item.kind) or {"type": "array", "items": one[item.kind.removesuffix("s")]}
    if item.size:
        schema |= {"minItems": item.size.low, "maxItems": item.size.high}
    if item.example is not None:
        schema["example"] = item.example
    return {**schema, "title": f"{item.label}, {item.unit}" if item.unit else item.label}


def _described(title: str, **methods: Any) -> Any:
    made: Any = type("Calculator", (OneCalculator,), {"__module__": __name__, "title": title})
    return extend_schema_view(**methods)(made).as_view()


def _own_route(calculator: Calculator) -> URLPattern:
    inputs = Declared.named(calculator.name, *_fields(calculator.inputs))
    post = operation(CalculationSerializer, body=inputs)
    view = _described(calculator.title, get=operation(DeclarationSerializer), post=post)
    return path(f"calculations/{calculator.name}/", view, {"name": calculator.name}, name=calculator.name)


_NAME = [one_of("name", CALCULATORS)]
_any = _described(
    "",
    get=operation(DeclarationSerializer, query=_NAME),
    post=operation(CalculationSerializer, body=dict, query=_NAME),
)
routes = [
    path("calculations/", Calculators.as_view(), name="calculators"),
    *map(_own_route, CALCULATORS.values()),
    path("calculations/<str:name>/", _any, name="calculator"),
]
