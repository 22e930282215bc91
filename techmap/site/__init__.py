"""The site as a whole: its frame, home page, errors, serving and demo."""
