"""Valves, pumps, wells, vessels and their controllers."""
