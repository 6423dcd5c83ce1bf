"""The classes that a plugin extends to supply fluid properties."""

from valvekit.registry.models import Model


class FluidProvider(Model):
    """Supplies fluid properties."""
