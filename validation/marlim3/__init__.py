"""Marlim3's demonstration cases, as its own program and as TwoFluid solve them."""
