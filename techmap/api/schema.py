"""Describing routes for OpenAPI."""

import re
from inspect import getdoc
from typing import Any, ClassVar

from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiSerializerExtension
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers

Json = dict[str, Any]

FILE = OpenApiTypes.BINARY


class ProblemSerializer(serializers.Serializer):
    field = serializers.CharField(help_text="A path such as `rows[2].number`; empty for the whole request.")
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="Stable.")
    message = serializers.CharField(help_text="In Russian, for people.")
    errors = ProblemSerializer(many=True, required=False)  # type: ignore[assignment]


def operation(
    answer: Any = None, *, body: Any = None, status: int = 200, etag: bool = False, query: Any = ()
) -> Any:
    """Describe a view's method. Its docstring gives the summary; with no ``answer`` the status is 204."""
    status = 204 if answer is None else status
    parameters = list(query)
    if etag:
        parameters.append(OpenApiParameter("ETag", str, "header", response=[status]))
    return extend_schema(
        request=body,
        responses={(status, "*/*") if answer is FILE else status: answer, "default": ErrorSerializer},
        parameters=parameters,
    )


def if_match(*, required: bool = False) -> OpenApiParameter:
    description = "The `ETag` last read. If it is stale, the answer is 412 with the `current` state."
    return OpenApiParameter("If-Match", str, "header", required=required, description=description)


def one_of(name: str, values: Any) -> OpenApiParameter:
    return OpenApiParameter(name, str, "path", enum=list(values))


class AutoSchema(openapi.AutoSchema):
    def _paragraphs(self) -> tuple[str, str, str]:
        return (getdoc(getattr(self.view, self.method.lower())) or "").partition("\n\n")

    def get_operation_id(self) -> str:
        return "_".join([self.method.lower(), *re.findall(r"\w+", self.path.removeprefix("/api/v1"))])

    def get_summary(self) -> str:
        title = getattr(self.view, "title", "")
        return f"{title}: {self._paragraphs()[0]}" if title else self._paragraphs()[0]

    def get_description(self) -> str:  # type: ignore[override]
        return self._paragraphs()[2]

    def get_tags(self) -> list[str]:
        return [type(self.view).__module__.rpartition(".")[2]]


class Declared(serializers.Serializer):
    """Stands in the schema for a body that a table or a calculator declares, and checks, by itself."""

    properties: Json
    needed: list[str]
    #: The properties that a request may also give in another form than the answer has.
    accepted: ClassVar[Json] = {}

    @classmethod
    def named(cls, name: str, properties: Json, needed: list[str]) -> type["Declared"]:
        words = name.replace(".", " ").replace("-", " ").replace("_", " ")
        return type(words.title().replace(" ", ""), (cls,), {"properties": properties, "needed": needed})


def closed_object(properties: Json, required: list[str]) -> Json:
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    return {**schema, "required": required} if required else schema


class _DeclaredSchema(OpenApiSerializerExtension):
    target_class = Declared
    match_subclasses = True

    def map_serializer(self, auto_schema: Any, direction: Any) -> Json:
        declared = self.target
        if direction == "response":
            return closed_object(declared.properties, list(declared.properties))
        return closed_object(
            declared.properties | declared.accepted, [] if declared.partial else declared.needed
        )
