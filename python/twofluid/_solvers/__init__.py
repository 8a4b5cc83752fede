"""Each solver's settings."""
