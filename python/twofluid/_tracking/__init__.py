"""Slugs and pigs: their settings, their results, and what follows from those."""
