"""Pipes: their routes, walls and surroundings."""
