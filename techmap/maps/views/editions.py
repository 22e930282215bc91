"""A station's editions: reading, downloading, comparing and signing them."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from stations.access import Right, actor_of
from stations.errors import Refused
from stations.views.facts import station_context
from stations.views.http import download
from techmap.composer.comparison import compare
from techmap.composer.composing.document import RAILWAY, Signature, acknowledgement_sheet
from techmap.document.tree import Document
from techmap.maps import edition_queries, printing
from techmap.maps.actions import approval
from techmap.maps.actions import editions as actions
from techmap.maps.forms import PaperEditionForm
from techmap.maps.models import Edition


def _edition(request: HttpRequest, esr: str, number: int, right: Right = Right.READ) -> Edition:
    actor = actor_of(request)
    return edition_queries.readable_edition(actor, actor.station(esr, right), number)


def editions(request: HttpRequest, esr: str) -> HttpResponse:
    station = actor_of(request).station(esr, Right.VIEW)
    found = station.editions.light().select_related("approved_by")
    context = {
        **station_context(request, station, "editions"),
        "editions": found,
        "in_force": edition_queries.in_force(station),
        "comparable": [edition for edition in found if not edition.on_paper],
        "submissions": station.submissions.defer("snapshot").select_related("submitted_by", "closed_by"),
    }
    return render(request, "maps/editions.html", context)


def edition(request: HttpRequest, esr: str, number: int) -> HttpResponse:
    found = _edition(request, esr, number)
    signed = found.acknowledgements.select_related("user")
    context = {
        **station_context(request, found.station, "editions"),
        "edition": found,
        "in_force": edition_queries.in_force(found.station),
        "signed": signed,
        "has_signed": any(each.user_id == request.user.pk for each in signed),
        "document": "" if found.on_paper else printing.edition_file(found, "fragment").decode(),
    }
    return render(request, "maps/edition.html", context)


def edition_file(request: HttpRequest, esr: str, number: int, kind: str) -> HttpResponseBase:
    found = _edition(request, esr, number)
    data = printing.edition_file(found, printing.check_format(kind))
    return download(data, printing.file_name(found.station, kind, found))


@require_POST
def acknowledge(request: HttpRequest, esr: str, number: int) -> HttpResponse:
    found = _edition(request, esr, number)
    actions.acknowledge(actor_of(request), found)
    messages.success(request, "Вы внесены в лист ознакомления.")
    return redirect(found)


def acknowledgements_file(request: HttpRequest, esr: str, number: int, kind: str) -> HttpResponseBase:
    """People read an edition after its files are frozen, so their sheet is a file of its own."""
    found = _edition(request, esr, number, Right.VIEW)
    signed = [
        Signature(each.user.post, str(each.user), timezone.localdate(each.at))
        for each in found.acknowledgements.select_related("user")
    ]
    title = f"Технологическая карта станции {found.station}, редакция № {found.number}"
    document = Document(title, RAILWAY, (acknowledgement_sheet(signed, []),), footer=title)
    name = printing.file_name(found.station, kind, found, "лист ознакомления")
    return download(printing.write(document, printing.check_format(kind)), name)


def comparison(request: HttpRequest, esr: str) -> HttpResponse:
    station = actor_of(request).station(esr, Right.VIEW)
    current = edition_queries.in_force(station)
    before = request.GET.get("from") or str(current.number if current else "")
    if not before:
        raise Refused("У карты еще нет действующей редакции, поэтому сравнивать не с чем.")
    after = request.GET.get("to") or edition_queries.DRAFT
    context = {
        **station_context(request, station, "editions"),
        "changes": compare(
            edition_queries.digest_of(station, before), edition_queries.digest_of(station, after)
        ),
        "before": before,
        "after": after,
        "comparable": station.editions.light().exclude(pdf_sha256=""),
    }
    return render(request, "maps/comparison.html", context)


@require_POST
def restore(request: HttpRequest, esr: str, number: int, key: str) -> HttpResponse:
    actions.restore_text(actor_of(request), _edition(request, esr, number, Right.VIEW), key)
    messages.success(
        request, f"В проект возвращен текст редакции № {number}. Прежний текст остался в журнале."
    )
    return redirect("maps:section", esr, key)


@require_POST
def sample(request: HttpRequest, esr: str) -> HttpResponse:
    actor = actor_of(request)
    actions.set_sample(actor, actor.station(esr, Right.MANAGE), bool(request.POST.get("is_sample")))
    return redirect("maps:editions", esr)


def register_paper(request: HttpRequest, esr: str) -> HttpResponse:
    actor = actor_of(request)
    station = actor.station(esr, Right.MANAGE)
    form = PaperEditionForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            approval.register_paper_edition(actor, station, **form.cleaned_data)
            return redirect(station)
        except Refused as refusal:
            form.add_error("approved_on", str(refusal))
    context = {
        "form": form,
        "title": f"Карта станции {station}, утвержденная на бумаге",
        "intro": "От этой даты план отсчитывает срок действия карты и ежегодные проверки.",
    }
    return render(request, "site/form.html", context)
