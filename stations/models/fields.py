"""Model fields made from the columns that ``stations.schema`` declares."""

from collections.abc import Callable, Collection, Mapping
from decimal import Decimal
from typing import Any, TypeVar

from django.core.exceptions import ImproperlyConfigured
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from stations.schema.columns import Column
from stations.schema.table import TableSchema

Model = TypeVar("Model", bound=type[models.Model])

#: The model that stores each table, by the table's key.
MODELS: dict[str, type[models.Model]] = {}

_NULLABLE: dict[str, type[models.Field]] = {
    "whole": models.IntegerField,
    "decimal": models.DecimalField,
    "flag": models.BooleanField,
    "date": models.DateField,
    "time": models.TimeField,
}


def follows(table: TableSchema, *, but: Collection[str] = ()) -> Callable[[Model], Model]:
    """Give a model a field for each column, but those that refer to a record: it defines those itself."""

    def add_fields(model: Model) -> Model:
        for column in table.columns:
            if column.name in but or (column.kind in ("station", "division") and hasattr(model, column.name)):
                continue
            if hasattr(model, column.name) or column.name == "id":
                raise ImproperlyConfigured(f"{model.__name__} has another use for the name {column.name!r}.")
            if column.must_be_given and column is not table.columns[0]:
                raise ImproperlyConfigured(
                    f"{table.key}.{column.name} is required, so it needs a default for the older rows."
                )
            field_for(column).contribute_to_class(model, column.name)
        MODELS[table.key] = model
        return model

    return add_fields


def enumerated(name: str, labels: Mapping[str, str], member_names: str = "") -> Any:
    """A column's choices as ``TextChoices``. Members are named after their values by default."""
    names = member_names.split() or [value.upper() for value in labels]
    return models.TextChoices(name, dict(zip(names, labels.items(), strict=True)))  # type: ignore[call-overload]


def field_for(column: Column) -> models.Field:
    options: dict[str, Any] = {"blank": not column.required, "help_text": column.hint}
    if column.default is not None:
        options["default"] = Decimal(str(column.default)) if column.kind == "decimal" else column.default
    if column.kind in ("text", "choice"):
        choices = list(column.choices.items()) or None
        return models.CharField(column.heading, max_length=column.max_length, choices=choices, **options)
    if column.is_number:
        options["validators"] = [MinValueValidator(column.least), MaxValueValidator(column.most)]
    if column.kind == "decimal":
        options |= {"max_digits": 10, "decimal_places": 3}
    return _NULLABLE[column.kind](column.heading, null=not column.required, **options)
