"""The site's page for each place that the composer names."""

from functools import lru_cache

from django.urls import reverse

from techmap.composer.places import Place


def address_of(esr: str, place: Place) -> str:
    cell = f"#{place.column}:{place.row or ''}" if place.column else ""
    return _page(esr, place.page, place.key) + cell


@lru_cache(maxsize=4096)
def _page(esr: str, page: str, key: str) -> str:
    match page:
        case "station":
            return reverse("station", args=[esr])
        case "facts":
            return reverse("stations:facts", args=[esr, key])
        case "line":
            return reverse("stations:line", args=[key])
        case "norms":
            return f"{reverse('maps:norms')}?norm={key}"
    return reverse(f"maps:{page}", args=[esr, key] if key else [esr])
