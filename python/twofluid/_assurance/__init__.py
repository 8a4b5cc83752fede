"""Hydrates, cooldown, wax, corrosion and erosion."""
