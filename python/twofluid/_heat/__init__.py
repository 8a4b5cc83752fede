"""How a pipe exchanges heat with its surroundings."""

from .heat import Heat
from .layers import Layer, Material

__all__ = ["Heat", "Layer", "Material"]
