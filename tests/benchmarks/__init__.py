"""Benchmarks: every module here that has a ``run()`` is one. See docs/running/performance.md.

``run()`` starts in a process of its own, with Django set up on an empty, migrated database in a temporary
data folder. It measures and reports with ``tests.benchmarks.harness``.
"""
