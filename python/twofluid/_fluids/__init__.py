"""Fluids: their descriptions, flashes, tables and files."""
