"""TwoFluid against measurements: ``python -m validation [folder]``."""
