from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from techmap.calculators import catalogue
from techmap.calculators.forms import CalculatorForm
from techmap.calculators.terminal import example_json


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    context = {"title": "Калькуляторы", "groups": catalogue.by_group().items()}
    return render(request, "calculators/index.html", context)


@require_safe
def calculator_page(request: HttpRequest, name: str) -> HttpResponse:
    calculator = catalogue.find(name)
    context = {
        "title": calculator.title,
        "calculator": calculator,
        "form": CalculatorForm(calculator, request.GET),
        "inputs": [
            (key, item, catalogue.when_absent(item)) for key, item in catalogue.keyed_inputs(calculator)
        ],
        "example": calculator.calculate(calculator.example),
        "example_json": example_json(calculator),
    }
    return render(request, "calculators/calculator.html", context)
