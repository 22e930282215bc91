"""The calculators, fed from a snapshot's facts and norms. ``catalogue`` puts them into a map."""
