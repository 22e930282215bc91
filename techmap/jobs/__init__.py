"""Background work: its schedule, its signs of life, and exports of many maps."""
