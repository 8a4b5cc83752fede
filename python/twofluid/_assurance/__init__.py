"""The margins to hydrates, wax, corrosion and erosion."""
