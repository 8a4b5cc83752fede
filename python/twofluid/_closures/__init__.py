"""The correlations, and the developed flow that follows from them."""
