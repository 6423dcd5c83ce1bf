"""The actuator chosen for a valve."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class ActuatorChoice:
    """An actuator that moves the valve."""

    id: str
    load_factor: float
