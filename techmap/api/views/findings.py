"""Findings and their explanations, and the generated tables that a station leaves out."""

from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from stations.access import Right
from techmap.api.base import View
from techmap.api.schema import operation
from techmap.api.views.drafts import FindingSerializer, GapSerializer
from techmap.composer.composing.map import Map
from techmap.maps import snapshots
from techmap.maps.actions import findings as actions
from techmap.maps.actions.approval import MAX_NOTE
from techmap.maps.review import review_of
from techmap.maps.snapshots import snapshot_of


class ExplanationSerializer(serializers.Serializer):
    text = serializers.CharField(max_length=MAX_NOTE)


class HidingSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=MAX_NOTE, help_text="The reviewer sees it.")


class InsertSerializer(serializers.Serializer):
    anchor = serializers.CharField()
    section = serializers.CharField(help_text="A subsection's key.")
    title = serializers.CharField()
    reason = serializers.CharField(help_text="Why it is hidden; empty while the map prints it.")
    gaps = GapSerializer(many=True, help_text="Those of a hidden one do not stop a submission.")


class SentFindingSerializer(serializers.Serializer):
    finding = FindingSerializer(help_text="With the explanation that was sent.")
    later = serializers.CharField(
        allow_null=True, help_text="During the review, what the draft now has in that explanation's place."
    )


class ReviewSerializer(serializers.Serializer):
    findings = SentFindingSerializer(many=True)
    hidden = InsertSerializer(many=True)
    prints_textbook_norms = serializers.BooleanField(help_text="The map still says «учебное значение».")


class Explanation(View):
    @operation(body=ExplanationSerializer)
    def put(self, request: Request, esr: str, finding: str) -> Response:
        """Explain a finding

        If its figures have changed, it has another key, and the answer is `finding_gone`.
        """
        station = self.station(Right.EDIT_DRAFT)
        actions.explain(self.actor, station, {finding: self.body(ExplanationSerializer)["text"]})
        return Response(status=204)

    @operation()
    def delete(self, request: Request, esr: str, finding: str) -> Response:
        """Take an explanation back"""
        actions.explain(self.actor, self.station(), {finding: ""})
        return Response(status=204)


class Inserts(View):
    @operation(InsertSerializer(many=True))
    def get(self, request: Request, esr: str) -> Response:
        """List the generated tables, charts and figures that may be hidden, and those that are"""
        return self.page(Map(snapshot_of(self.station())).hideable, InsertSerializer)


class Hidden(View):
    @operation(body=HidingSerializer)
    def put(self, request: Request, esr: str, anchor: str) -> Response:
        """Hide a generated table, chart or figure"""
        station = self.station(Right.EDIT_DRAFT)
        actions.hide_insert(self.actor, station, anchor, **self.body(HidingSerializer))
        return Response(status=204)

    @operation()
    def delete(self, request: Request, esr: str, anchor: str) -> Response:
        """Show it again"""
        actions.show_insert(self.actor, self.station(), anchor)
        return Response(status=204)


class SubmissionReview(View):
    @operation(ReviewSerializer)
    def get(self, request: Request, esr: str, submission: int) -> Response:
        """Read a submission's findings with their explanations, and what it hides"""
        found = get_object_or_404(self.station().submissions, pk=submission)
        return Response(ReviewSerializer(review_of(found, Map(snapshots.load(found.snapshot)))).data)


_STATION = "stations/<slug:esr>/"
routes = [
    path(f"{_STATION}draft/findings/<slug:finding>/explanation/", Explanation.as_view(), name="explanation"),
    path(f"{_STATION}draft/inserts/", Inserts.as_view(), name="inserts"),
    path(f"{_STATION}draft/inserts/<slug:anchor>/hidden/", Hidden.as_view(), name="hidden"),
    path(f"{_STATION}submissions/<int:submission>/review/", SubmissionReview.as_view(), name="review"),
]
