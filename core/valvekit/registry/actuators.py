"""The classes that a plugin extends to add a kind of actuator, or limits on its load."""

from valvekit.registry.models import Model


class ActuatorModel(Model):
    """A kind of actuator."""


class LoadLimits(Model):
    """A vendor's limits on the load of actuators on its own valves."""
