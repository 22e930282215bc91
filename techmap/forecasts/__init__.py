"""Forecast graphs in the site: their inputs, the dispatcher's corrections and the pages."""
