"""Slugs and pigs: their settings and their tables."""
