"""The draft as a whole: its preview, its files and its pictures."""

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.cache import patch_cache_control

from stations.access import Right, actor_of
from stations.errors import NotFound
from stations.views.facts import station_context
from stations.views.http import download
from techmap.maps import files, outline_versions, pictures, printing, snapshots
from techmap.maps.models import Edition, Picture


def preview(request: HttpRequest, esr: str) -> HttpResponse:
    station = actor_of(request).station(esr, Right.VIEW)
    context = {
        **station_context(request, station, "preview"),
        "document": printing.draft_file(station, "fragment").decode(),
        "parts": [part for part in outline_versions.current().parts if part.kind == "part"],
    }
    return render(request, "maps/preview.html", context)


def draft_file(request: HttpRequest, esr: str, kind: str) -> HttpResponseBase:
    station = actor_of(request).station(esr, Right.VIEW)
    part = request.GET.get("part", "")
    data = printing.draft_file(station, printing.check_format(kind), part)
    return download(data, printing.file_name(station, kind, part=part))


def picture(request: HttpRequest, sha256: str) -> HttpResponse:
    """For those who see the station's draft, and for readers of an edition that shows it."""
    actor = actor_of(request)
    holders = Picture.objects.filter(sha256=sha256)
    if not holders.filter(station__in=actor.stations(Right.VIEW)).exists():
        readable = holders.filter(station__in=actor.stations(Right.READ)).values("station")
        editions = Edition.objects.filter(station__in=readable).exclude(snapshot=None)
        stored = editions.values_list("snapshot", flat=True)
        texts = (text for each in stored for text in snapshots.load(each).data.texts)
        if not any(sha256 in pictures.hashes_in(text["html"]) for text in texts):
            raise NotFound("Такого рисунка нет.")
    data = files.load(sha256)
    response = HttpResponse(data, "image/png" if data.startswith(b"\x89PNG") else "image/jpeg")
    patch_cache_control(response, private=True, max_age=24 * 3600)
    return response
