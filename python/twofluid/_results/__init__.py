"""Profiles and histories: what a solver returns."""
