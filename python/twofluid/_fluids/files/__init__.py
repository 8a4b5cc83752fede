"""Readers and writers of fluid files."""
