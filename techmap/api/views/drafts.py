"""The draft: its state, texts, pictures and files."""

from dataclasses import asdict
from typing import Any

from django.http import HttpResponseBase
from django.urls import path
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from stations.access import Right
from stations.exchange.uploads import read_upload
from stations.models import Station
from techmap.api.base import View, tagged
from techmap.api.errors import VersionRequired
from techmap.api.schema import FILE, if_match, one_of, operation
from techmap.composer.checks import findings
from techmap.composer.composing.map import Entry, Map
from techmap.intake.actions import import_map
from techmap.intake.word.plan import make_plan
from techmap.maps.actions import approval, drafts
from techmap.maps.models import Draft
from techmap.maps.printing import FORMATS
from techmap.maps.snapshots import snapshot_of
from techmap.maps.views import documents


class GapSerializer(serializers.Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    url = serializers.CharField(source="href", help_text="The page where it is filled.")


class LapsedSerializer(serializers.Serializer):
    text = serializers.CharField(help_text="The finding as it read then.")
    explanation = serializers.CharField()


class FindingSerializer(serializers.Serializer):
    key = serializers.CharField(help_text="The same for as long as the objects and figures are.")
    code = serializers.CharField()
    text = serializers.CharField()
    url = serializers.CharField(source="href")
    explanation = serializers.CharField(help_text="Empty if there is none.")
    lapsed = LapsedSerializer(allow_null=True, help_text="An explanation that was given for other figures.")


class DraftSerializer(serializers.Serializer):
    started = serializers.BooleanField()
    submission = serializers.IntegerField(allow_null=True, help_text="The one under review.")
    gaps = GapSerializer(many=True, help_text="They stop a submission.")
    findings = FindingSerializer(
        many=True, help_text="They only warn, unless the site requires explanations."
    )


class SectionSerializer(serializers.Serializer):
    key = serializers.CharField(read_only=True)
    part = serializers.CharField(source="part.key", read_only=True)
    number = serializers.CharField(read_only=True)
    title = serializers.CharField(read_only=True)
    is_own = serializers.BooleanField(read_only=True, help_text="Added by the station.")
    wording_moved_on = serializers.BooleanField(
        read_only=True, help_text="The station replaced a standard wording that has since changed."
    )


class SectionStateSerializer(SectionSerializer):
    state = serializers.CharField(help_text="`complete`, `gaps`, or `absent` if it does not apply here.")
    gaps = GapSerializer(many=True)


class TextSerializer(SectionSerializer):
    html = serializers.CharField(allow_blank=True, trim_whitespace=False)
    warnings = serializers.ListField(
        child=serializers.CharField(), read_only=True, help_text="What a save left out."
    )


class TitleSerializer(serializers.Serializer):
    title = serializers.CharField(max_length=drafts.MAX_TITLE)


class SubsectionSerializer(TitleSerializer):
    part = serializers.CharField(help_text="The key of the part at whose end it goes.")


class UploadSerializer(serializers.Serializer):
    file = serializers.FileField()


class PictureSerializer(serializers.Serializer):
    src = serializers.CharField(help_text="For `<img src>` in a text.")


class WordUploadSerializer(UploadSerializer):
    facts = serializers.BooleanField(default=False, help_text="Also store recognised tables as facts.")


def _text(entry: Entry, warnings: Any = (), status: int = 200) -> Response:
    state = drafts.section_state(entry)
    body = {**SectionSerializer(entry).data, "html": state["html"], "warnings": warnings}
    return tagged(Response(body, status), state["version"])


class DraftState(View):
    @operation(DraftSerializer)
    def get(self, request: Request, esr: str) -> Response:
        """Tell what is left to do"""
        station = self.station()
        composed, submission = Map(snapshot_of(station)), approval.under_review(station)
        state = {
            "started": Draft.objects.filter(station=station).exists(),
            "submission": submission and submission.pk,
            "gaps": composed.gaps,
            "findings": findings(composed, timezone.localdate()),
        }
        return Response(DraftSerializer(state).data)

    @operation(DraftSerializer)
    def post(self, request: Request, esr: str) -> Response:
        """Start the draft, unless it is started; any edit does so too"""
        drafts.start_draft(self.actor, self.station())
        return self.get(request, esr)


class Sections(View):
    @operation(SectionStateSerializer(many=True))
    def get(self, request: Request, esr: str) -> Response:
        """List the subsections in the map's order"""
        return self.page(list(Map(snapshot_of(self.station())).entries.values()), SectionStateSerializer)

    @operation(TextSerializer, body=SubsectionSerializer, status=201, etag=True)
    def post(self, request: Request, esr: str) -> Response:
        """Add the station's own subsection"""
        station = self.station(Right.EDIT_DRAFT)
        key = drafts.add_subsection(self.actor, station, **self.body(SubsectionSerializer))
        return _text(drafts.open_entry(station, key), status=201)


class SectionView(View):
    def version(self, station: Station, key: str, *, required: bool = False) -> str | None:
        """The version for an action to insist on under its lock. No text has the empty one."""
        current = drafts.section_state(drafts.open_entry(station, key))["version"]
        if "If-Match" in self.request.headers:
            return current if self.expects(current) else ""
        if required:
            raise VersionRequired("Передайте в заголовке If-Match значение ETag, полученное с текстом.")
        return None

    def edited(self, key: str) -> Station:
        """For an action that takes no version."""
        station = self.station(Right.EDIT_DRAFT)
        drafts.open_entry(station, key, self.version(station, key))
        return station


class Section(SectionView):
    @operation(TextSerializer, etag=True)
    def get(self, request: Request, esr: str, key: str) -> Response:
        """Read a subsection's text"""
        return _text(drafts.open_entry(self.station(), key))

    @operation(TextSerializer, body=TextSerializer, etag=True, query=[if_match(required=True)])
    def put(self, request: Request, esr: str, key: str) -> Response:
        """Replace a subsection's text"""
        station = self.station(Right.EDIT_DRAFT)
        version = self.version(station, key, required=True)
        saved = drafts.save_section(self.actor, station, key, self.body(TextSerializer)["html"], version)
        return _text(saved.entry, saved.warnings)

    @operation(TextSerializer, body=TitleSerializer, etag=True, query=[if_match()])
    def patch(self, request: Request, esr: str, key: str) -> Response:
        """Rename the station's own subsection"""
        station = self.edited(key)
        drafts.rename_subsection(self.actor, station, key, self.body(TitleSerializer).get("title", ""))
        return _text(drafts.open_entry(station, key))

    @operation(query=[if_match()])
    def delete(self, request: Request, esr: str, key: str) -> Response:
        """Delete the station's own subsection"""
        drafts.remove_subsection(self.actor, self.edited(key), key)
        return Response(status=204)


class Reset(SectionView):
    @operation(TextSerializer, etag=True, query=[if_match()])
    def post(self, request: Request, esr: str, key: str) -> Response:
        """Return to the standard wording"""
        station = self.station(Right.EDIT_DRAFT)
        return _text(drafts.reset_section(self.actor, station, key, self.version(station, key)))


class Keep(SectionView):
    @operation(TextSerializer, etag=True, query=[if_match()])
    def post(self, request: Request, esr: str, key: str) -> Response:
        """Stay with the station's text after the standard wording has changed"""
        drafts.keep_own_wording(self.actor, station := self.edited(key), key)
        return _text(drafts.open_entry(station, key))


class Pictures(View):
    parser_classes = [MultiPartParser]

    @operation(PictureSerializer, body=UploadSerializer, status=201)
    def post(self, request: Request, esr: str) -> Response:
        """Upload a picture"""
        station = self.station(Right.EDIT_DRAFT)
        return Response({"src": drafts.add_picture(self.actor, station, read_upload(request))}, 201)


class Picture(View):
    @operation(FILE)
    def get(self, request: Request, sha256: str) -> HttpResponseBase:
        """Download the picture that a text shows as `/pictures/{sha256}/`"""
        return documents.picture(request, sha256)


class DraftFile(View):
    @operation(FILE, query=[one_of("kind", FORMATS), OpenApiParameter("part", description="A part's key.")])
    def get(self, request: Request, esr: str, kind: str) -> HttpResponseBase:
        """Download the draft, or one part of it"""
        return documents.draft_file(request, esr, kind)


class WordImport(View):
    parser_classes = [MultiPartParser]

    @operation(dict, body=WordUploadSerializer)
    def post(self, request: Request, esr: str) -> Response:
        """Read a Word map into the draft

        The answer is the report that `techmap import_map --json` prints.
        """
        station = self.station(Right.EDIT_DRAFT)
        plan, sent = make_plan(self.actor, station, read_upload(request)), self.body(WordUploadSerializer)
        facts = plan.sound_offers if sent["facts"] else ()
        return Response(asdict(import_map(self.actor, station, plan, sent["file"].name, facts=facts)))


_DRAFT = "stations/<slug:esr>/draft/"
routes = [
    path(_DRAFT, DraftState.as_view(), name="draft"),
    path(f"{_DRAFT}sections/", Sections.as_view(), name="sections"),
    path(f"{_DRAFT}sections/<slug:key>/", Section.as_view(), name="section"),
    path(f"{_DRAFT}sections/<slug:key>/reset/", Reset.as_view(), name="reset"),
    path(f"{_DRAFT}sections/<slug:key>/keep/", Keep.as_view(), name="keep"),
    path(f"{_DRAFT}pictures/", Pictures.as_view(), name="pictures"),
    path(f"{_DRAFT}map.<slug:kind>", DraftFile.as_view(), name="draft-file"),
    path(f"{_DRAFT}import/", WordImport.as_view(), name="import"),
    path("pictures/<slug:sha256>/", Picture.as_view(), name="picture"),
]
