"""The actuator catalog file."""

from valvekit.model.catalog import Publication


class ActuatorCatalog(Publication):
    """One series of actuators."""
