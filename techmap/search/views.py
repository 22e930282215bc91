from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from stations.access import Right, actor_of
from stations.text import tidy
from stations.views.http import page_of
from techmap.search import finding, indexing

#: How long a search waits for the background to index maps that were just edited.
WAIT_SECONDS = 2


def search(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    actor.require(Right.READ)
    query = tidy(request.GET.get("q", ""))[:200]
    behind = None
    if query:
        indexing.BACKLOG.wait_for(actor.stations(Right.VIEW), WAIT_SECONDS, edits_only=True)
        behind = indexing.arrears(actor)
    page = page_of(request, finding.find(actor, query), 25)
    hits = [finding.hit(passage, query) for passage in page]
    return render(
        request, "search/results.html", {"query": query, "page": page, "hits": hits, "behind": behind}
    )
