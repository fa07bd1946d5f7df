"""Checks against the papers' tables and against laboratory tests."""
