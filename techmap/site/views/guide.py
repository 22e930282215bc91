"""The user guide: one part for each role, the user's own first."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from stations.access import actor_of
from stations.models import Role


def guide(request: HttpRequest) -> HttpResponse:
    held = {grant.role for grant in actor_of(request).grants}
    roles = sorted(Role, key=lambda role: role not in held)
    return render(request, "site/guide/index.html", {"roles": roles, "held": held})
