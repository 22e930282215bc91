"""Background work: its schedule, its signs of life, backlogs of stations, and exports of many maps."""
