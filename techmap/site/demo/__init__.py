"""The demo: real stations and lines with made-up facts, and a synthetic network for benchmarks."""

from techmap.site.demo.network import load_network
from techmap.site.demo.railway import load_railway

__all__ = ["load_network", "load_railway"]
