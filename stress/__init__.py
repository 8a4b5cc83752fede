"""Seeded random cases over the whole range of the solver."""
