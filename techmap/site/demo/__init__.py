"""The demo: real stations and lines with a made-up life, and a synthetic network for benchmarks."""

from techmap.site.demo.history import is_untouched, load_history, load_paper_editions
from techmap.site.demo.network import load_network
from techmap.site.demo.railway import load_kinds, load_railway

__all__ = [
    "is_untouched",
    "load_history",
    "load_kinds",
    "load_network",
    "load_paper_editions",
    "load_railway",
]
