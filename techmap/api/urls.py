from django.urls import path

from techmap.api import pages
from techmap.api.views import (
    approval,
    calculators,
    drafts,
    editions,
    facts,
    figures,
    findings,
    forecasts,
    graphs,
    plan,
    register,
)

app_name = "api"
urlpatterns = [
    *register.routes,
    *facts.routes,
    *drafts.routes,
    *figures.routes,
    *findings.routes,
    *approval.routes,
    *editions.routes,
    *plan.routes,
    *graphs.routes,
    *forecasts.routes,
    *calculators.routes,
    path("schema/", pages.schema, name="schema"),
    path("docs/", pages.docs, name="docs"),
    path("tokens/", pages.tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", pages.revoke, name="revoke-token"),
]
