"""Editions: their files, comparison and acknowledgement."""

from dataclasses import asdict
from datetime import date

from django.http import HttpResponseBase
from django.urls import path, reverse
from drf_spectacular.utils import OpenApiParameter, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from stations.access import Right
from stations.errors import Refused
from stations.values import parse_date
from techmap.api.base import Username, View
from techmap.api.schema import FILE, one_of, operation
from techmap.composer.comparison import compare
from techmap.maps import edition_queries
from techmap.maps.actions import approval, editions
from techmap.maps.models import Edition
from techmap.maps.printing import FORMATS
from techmap.maps.views import editions as pages


class SignatureSerializer(serializers.Serializer):
    user = Username()
    at = serializers.DateTimeField()


class FileSerializer(serializers.Serializer):
    kind = serializers.CharField()
    url = serializers.CharField()
    sha256 = serializers.CharField()


class EditionSerializer(serializers.ModelSerializer):
    approved_by = Username()
    on_paper = serializers.BooleanField(help_text="Approved before this system: it has no text or files.")
    files = serializers.SerializerMethodField()

    class Meta:
        model = Edition
        fields = ["number", "approved_on", "approved_by", "effective_from", "summary", "on_paper", "files"]

    @extend_schema_field(FileSerializer(many=True))
    def get_files(self, edition: Edition) -> list[dict[str, str]]:
        address = [edition.station.esr, edition.number]
        return [
            {"kind": kind, "url": reverse("api:edition-file", args=[*address, kind]), "sha256": sha256}
            for kind, sha256 in edition.files.items()
            if kind in FORMATS
        ]


class PaperEditionSerializer(serializers.Serializer):
    approved_on = serializers.DateField()
    remark = serializers.CharField(max_length=approval.MAX_NOTE, required=False, allow_blank=True)

    def validate_approved_on(self, day: date) -> date:
        """Only the years that the page takes."""
        return parse_date(day)


class SectionChangeSerializer(serializers.Serializer):
    key = serializers.CharField()
    heading = serializers.CharField()
    status = serializers.CharField(help_text="`changed`, `added` or `removed`.")
    lines = serializers.ListField(help_text="Each is a list of `[mark, text]`: `same`, `removed` or `added`.")
    tables = serializers.ListField(help_text="Each has a `title`, and a `header` and `rows` of such lines.")


def shown_edition(edition: Edition, status: int = 200) -> Response:
    return Response(EditionSerializer(edition).data, status)


class Editions(View):
    @operation(EditionSerializer(many=True))
    def get(self, request: Request, esr: str) -> Response:
        """List the editions, latest first; a reader gets the one in force"""
        found = edition_queries.readable_editions(self.actor, self.station(Right.READ))
        return self.page(found.select_related("approved_by"), EditionSerializer)


class Paper(View):
    @operation(EditionSerializer, body=PaperEditionSerializer, status=201)
    def post(self, request: Request, esr: str) -> Response:
        """Register a map approved on paper"""
        station, sent = self.station(Right.MANAGE), self.body(PaperEditionSerializer)
        return shown_edition(approval.register_paper_edition(self.actor, station, **sent), 201)


class Comparison(View):
    @operation(
        SectionChangeSerializer(many=True),
        query=[
            OpenApiParameter("from", description="An edition's number; by default, the one in force."),
            OpenApiParameter("to", description="An edition's number, `submission-{id}`, or the `draft`."),
        ],
    )
    def get(self, request: Request, esr: str) -> Response:
        """Compare two editions, or one with the draft"""
        station, asked = self.station(), request.query_params
        current = edition_queries.in_force(station)
        if not (before := asked.get("from") or (current and str(current.number))):
            raise Refused("У карты еще нет действующей редакции, поэтому сравнивать не с чем.")
        digests = (
            edition_queries.digest_of(station, which)
            for which in (before, asked.get("to") or edition_queries.DRAFT)
        )
        return self.page([asdict(change) for change in compare(*digests)])


class EditionView(View):
    def edition(self, right: Right = Right.VIEW) -> Edition:
        return edition_queries.readable_edition(self.actor, self.station(right), self.kwargs["number"])


class OneEdition(EditionView):
    @operation(EditionSerializer)
    def get(self, request: Request, esr: str, number: int) -> Response:
        """Read an edition"""
        return shown_edition(self.edition(Right.READ))


class EditionFile(View):
    @operation(FILE, query=[one_of("kind", FORMATS)])
    def get(self, request: Request, esr: str, number: int, kind: str) -> HttpResponseBase:
        """Download an edition"""
        return pages.edition_file(request, esr, number, kind)


class Acknowledgements(EditionView):
    @operation(SignatureSerializer(many=True))
    def get(self, request: Request, esr: str, number: int) -> Response:
        """List who has read the edition"""
        return self.page(self.edition().acknowledgements.select_related("user"), SignatureSerializer)

    @operation(SignatureSerializer)
    def post(self, request: Request, esr: str, number: int) -> Response:
        """Sign that one has read the edition"""
        editions.acknowledge(self.actor, edition := self.edition())
        return Response(SignatureSerializer(edition.acknowledgements.get(user=self.actor.signatory())).data)


class Restore(EditionView):
    @operation()
    def post(self, request: Request, esr: str, number: int, key: str) -> Response:
        """Put a subsection's text from the edition into the draft"""
        editions.restore_text(self.actor, self.edition(), key)
        return Response(status=204)


_EDITIONS = "stations/<slug:esr>/editions/"
_EDITION = f"{_EDITIONS}<int:number>/"
routes = [
    path(_EDITIONS, Editions.as_view(), name="editions"),
    path(f"{_EDITIONS}paper/", Paper.as_view(), name="paper"),
    path(f"{_EDITIONS}compare/", Comparison.as_view(), name="comparison"),
    path(_EDITION, OneEdition.as_view(), name="edition"),
    path(f"{_EDITION}map.<slug:kind>", EditionFile.as_view(), name="edition-file"),
    path(f"{_EDITION}acknowledgements/", Acknowledgements.as_view(), name="acknowledgements"),
    path(f"{_EDITION}restore/<slug:key>/", Restore.as_view(), name="restore"),
]
