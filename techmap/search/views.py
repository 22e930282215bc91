from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from stations.access import Right, actor_of
from stations.text import tidy
from stations.views.http import page_of
from techmap.search import finding, indexing

WAIT_SECONDS = 2


def search(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    actor.require(Right.READ)
    query = tidy(request.GET.get("q", ""))[:200]
    readable, visible = actor.stations(Right.READ), actor.stations(Right.VIEW)
    waiting = indexing.catch_up(readable, visible, WAIT_SECONDS) if query else 0
    page = page_of(request, finding.find(actor, query), 25)
    hits = [finding.hit(passage, query) for passage in page]
    return render(
        request, "search/results.html", {"query": query, "page": page, "hits": hits, "waiting": waiting}
    )
