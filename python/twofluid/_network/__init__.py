"""Pipes and equipment joined into systems."""
