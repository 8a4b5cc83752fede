"""Many cases at once, and what is built on them."""
