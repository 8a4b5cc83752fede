"""OLGA's input decks."""
