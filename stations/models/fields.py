"""Short constructors for the columns of fact tables.

A label ends in its unit («Полезная длина, м»). An unknown number is NULL and prints as a gap, never as 0.
"""

from __future__ import annotations

from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models


def name(label: str, length: int = 200) -> models.CharField:
    """The column that says what a row is about; the only one that must be filled."""
    return models.CharField(label, max_length=length)


def text(label: str, length: int = 200, hint: str = "") -> models.CharField:
    return models.CharField(label, max_length=length, blank=True, help_text=hint)


def choice(label: str, choices: type[models.TextChoices], *, required: bool = False) -> models.CharField:
    return models.CharField(label, max_length=20, choices=choices.choices, blank=not required)


def whole(label: str, least: int, most: int, hint: str = "") -> models.IntegerField[int | None, int | None]:
    validators = [MinValueValidator(least), MaxValueValidator(most)]
    return models.IntegerField(label, null=True, blank=True, validators=validators, help_text=hint)


def decimal(
    label: str, least: str, most: str, hint: str = ""
) -> models.DecimalField[Decimal | None, Decimal | None]:
    validators = [MinValueValidator(Decimal(least)), MaxValueValidator(Decimal(most))]
    return models.DecimalField(
        label, max_digits=10, decimal_places=3, null=True, blank=True, validators=validators, help_text=hint
    )


def flag(label: str) -> models.BooleanField[bool | None, bool | None]:
    return models.BooleanField(label, null=True, blank=True)
