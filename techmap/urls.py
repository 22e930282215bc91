from django.urls import include, path

urlpatterns = [
    path("", include("techmap.site.urls")),
    path("", include("techmap.planning.urls")),
    path("", include("techmap.jobs.urls")),
    path("", include("techmap.intake.urls")),
    path("", include("techmap.forecasts.urls")),
    path("", include("techmap.graphs.urls")),
    path("search/", include("techmap.search.urls")),
    path("outline/", include("techmap.standard.urls")),
    path("norms/", include("techmap.maps.norm_urls")),
    path("", include("techmap.maps.urls")),
    path("", include("stations.urls")),
    path("calculators/", include("techmap.calculators.urls")),
    path("api/v1/", include("techmap.api.urls")),
    path("accounts/", include("techmap.accounts.urls")),
]

handler400 = "techmap.site.errors.bad_request"
handler404 = "techmap.site.errors.not_found"
handler500 = "techmap.site.errors.server_error"
