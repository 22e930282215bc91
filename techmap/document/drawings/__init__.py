"""Vector drawings made from a station's facts."""
