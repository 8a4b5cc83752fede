"""Timings of whole simulations, as a user calls them."""
