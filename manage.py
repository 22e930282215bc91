#!/usr/bin/env python
"""``python manage.py X`` is ``techmap X``."""

from techmap.cli import main

if __name__ == "__main__":
    main()
