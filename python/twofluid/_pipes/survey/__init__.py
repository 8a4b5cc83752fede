"""Route surveys: their columns, their points, and their simplification."""
