"""The revision plan: which maps are out of date, why, and who is reminded."""
