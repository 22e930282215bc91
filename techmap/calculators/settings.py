"""All that ``techmap calc`` needs, so that it runs without a data folder or a database."""

INSTALLED_APPS = ["techmap.calculators"]
