"""What every view of the API shares: the actor, checked input, paging and versions."""

from functools import cached_property
from typing import Any

from django.utils.cache import patch_cache_control
from django_filters.rest_framework import DjangoFilterBackend
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.pagination import PageNumberPagination
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from stations.access import Actor, Right
from stations.models import Station
from stations.tables.base import MAX_ROWS
from techmap.api.errors import Invalid
from techmap.api.parsing import screen

UNKNOWN_FIELD = "Такого поля нет."


class Paging(PageNumberPagination):
    page_size = 100
    max_page_size = MAX_ROWS
    page_size_query_param = "page_size"


class AlwaysJSON(DefaultContentNegotiation):
    """A client that accepts only PDF gets its file, or the reason why not."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class Username(serializers.CharField):
    """Null when a command or a task acted."""

    def __init__(self, **options: Any) -> None:
        super().__init__(read_only=True, allow_null=True, **options)

    def to_representation(self, value: Any) -> str:
        return value.username


class View(GenericAPIView):
    content_negotiation_class = AlwaysJSON
    pagination_class: type[Paging] = Paging

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        screen(dict(request.query_params))

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        if "Cache-Control" not in response:
            patch_cache_control(response, no_store=True)
        return super().finalize_response(request, response, *args, **kwargs)

    @cached_property
    def actor(self) -> Actor:
        return Actor.of(self.request.user)

    def station(self, right: Right = Right.VIEW) -> Station:
        """The station in the address."""
        return self.actor.station(self.kwargs["esr"], right)

    def right(self, to_read: Right, to_write: Right) -> Right:
        return to_read if self.request.method in SAFE_METHODS else to_write

    def body(self, shape: type[serializers.Serializer]) -> dict[str, Any]:
        """The checked body. A misspelt field is refused; a read-only one, sent back, is ignored."""
        sent = shape(data=self.request.data, partial=self.request.method == "PATCH")
        if unknown := [key for key in self.request.data if key not in sent.fields]:
            raise Invalid((key, UNKNOWN_FIELD) for key in unknown)
        sent.is_valid(raise_exception=True)
        return sent.validated_data

    def page(self, items: Any, shape: type[serializers.Serializer] | None = None) -> Response:
        chosen = self.paginate_queryset(items)
        return self.get_paginated_response(shape(chosen, many=True).data if shape else chosen)

    def expects(self, *versions: str) -> bool:
        """Whether ``If-Match``, if sent, names one of these. A proxy that compresses makes a tag weak."""
        tags = self.request.headers.get("If-Match", "*").split(",")
        return any(tag.strip().removeprefix("W/").strip('"') in ("*", *versions) for tag in tags)


class FilteredView(View):
    """Declares a ``filterset_class``, and an empty ``queryset`` from which the schema learns the model."""

    filter_backends = [DjangoFilterBackend]


def tagged(response: Response, version: str) -> Response:
    response["ETag"] = f'"{version}"'
    return response
