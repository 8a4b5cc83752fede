"""OLGA's files."""
