"""Comments, and the steps from a draft to an edition."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from django_filters import rest_framework as filters
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from stations.access import Right
from stations.models import Station
from techmap.api.base import FilteredView, Username, View
from techmap.api.schema import operation
from techmap.api.views.editions import EditionSerializer, SignatureSerializer, shown_edition
from techmap.maps.actions import approval, editions
from techmap.maps.models import Comment, Submission


class CommentSerializer(serializers.ModelSerializer):
    section = serializers.CharField(source="key", help_text="A subsection's key.")
    author = Username()
    resolved_by = Username()

    class Meta:
        model = Comment
        fields = ["id", "section", "text", "author", "at", "resolved_by", "resolved_at"]
        read_only_fields = ["at", "resolved_at"]


class CommentFilter(filters.FilterSet):
    section = filters.CharFilter("key")
    open = filters.BooleanFilter("resolved_at", "isnull")


class Comments(FilteredView):
    queryset = Comment.objects.none()
    filterset_class = CommentFilter

    @operation(CommentSerializer(many=True))
    def get(self, request: Request, esr: str) -> Response:
        """List the comments"""
        found = self.station().comments.select_related("author", "resolved_by")
        return self.page(self.filter_queryset(found), CommentSerializer)

    @operation(CommentSerializer, body=CommentSerializer, status=201)
    def post(self, request: Request, esr: str) -> Response:
        """Comment on a subsection"""
        comment = editions.add_comment(self.actor, self.station(), **self.body(CommentSerializer))
        return Response(CommentSerializer(comment).data, 201)


class Resolve(View):
    @operation(CommentSerializer)
    def post(self, request: Request, esr: str, comment: int) -> Response:
        """Resolve a comment"""
        return Response(CommentSerializer(editions.resolve_comment(self.actor, self.station(), comment)).data)


class SubmissionSerializer(serializers.ModelSerializer):
    submitted_by = Username()
    closed_by = Username()
    agreements = SignatureSerializer(many=True, read_only=True)

    class Meta:
        model = Submission
        read_only_fields = ["status", "submitted_at", "closed_at", "closing_reason"]
        fields = ["id", "summary", "submitted_by", "closed_by", "agreements", *read_only_fields]


class ReturnSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=approval.MAX_NOTE)


class ApprovalSerializer(serializers.Serializer):
    effective_from = serializers.DateField(help_text="From today to a year ahead.")


def _submissions(station: Station) -> QuerySet[Submission]:
    found = station.submissions.defer("snapshot").select_related("submitted_by", "closed_by")
    return found.prefetch_related("agreements__user")


def _shown(station: Station, pk: int, status: int = 200) -> Response:
    return Response(SubmissionSerializer(get_object_or_404(_submissions(station), pk=pk)).data, status)


class Submissions(View):
    @operation(SubmissionSerializer(many=True))
    def get(self, request: Request, esr: str) -> Response:
        """List the submissions, latest first"""
        return self.page(_submissions(self.station()), SubmissionSerializer)

    @operation(SubmissionSerializer, body=SubmissionSerializer, status=201)
    def post(self, request: Request, esr: str) -> Response:
        """Submit the draft

        While it has gaps, the answer is `gaps_remain` with their list.
        """
        station = self.station(Right.EDIT_DRAFT)
        return _shown(
            station, approval.submit(self.actor, station, **self.body(SubmissionSerializer)).pk, 201
        )


class OneSubmission(View):
    @operation(SubmissionSerializer)
    def get(self, request: Request, esr: str, submission: int) -> Response:
        """Read a submission"""
        return _shown(self.station(), submission)


class Agree(View):
    @operation(SubmissionSerializer)
    def post(self, request: Request, esr: str, submission: int) -> Response:
        """Agree, as a reviewer"""
        approval.agree(self.actor, station := self.station(), submission)
        return _shown(station, submission)


class Return(View):
    @operation(SubmissionSerializer, body=ReturnSerializer)
    def post(self, request: Request, esr: str, submission: int) -> Response:
        """Return the map to the station"""
        approval.send_back(self.actor, station := self.station(), submission, **self.body(ReturnSerializer))
        return _shown(station, submission)


class Withdraw(View):
    @operation(SubmissionSerializer)
    def post(self, request: Request, esr: str, submission: int) -> Response:
        """Withdraw the map, as the station"""
        approval.withdraw(self.actor, station := self.station(), submission)
        return _shown(station, submission)


class Approve(View):
    @operation(EditionSerializer, body=ApprovalSerializer, status=201)
    def post(self, request: Request, esr: str, submission: int) -> Response:
        """Approve the map, which makes an edition"""
        station = self.station(Right.APPROVE)
        edition = approval.approve(self.actor, station, submission, **self.body(ApprovalSerializer))
        return shown_edition(edition, 201)


_STATION = "stations/<slug:esr>/"
_SUBMISSION = f"{_STATION}submissions/<int:submission>/"
routes = [
    path(f"{_STATION}comments/", Comments.as_view(), name="comments"),
    path(f"{_STATION}comments/<int:comment>/resolve/", Resolve.as_view(), name="resolve"),
    path(f"{_STATION}submissions/", Submissions.as_view(), name="submissions"),
    path(_SUBMISSION, OneSubmission.as_view(), name="submission"),
    path(f"{_SUBMISSION}agree/", Agree.as_view(), name="agree"),
    path(f"{_SUBMISSION}return/", Return.as_view(), name="return"),
    path(f"{_SUBMISSION}withdraw/", Withdraw.as_view(), name="withdraw"),
    path(f"{_SUBMISSION}approve/", Approve.as_view(), name="approve"),
]
