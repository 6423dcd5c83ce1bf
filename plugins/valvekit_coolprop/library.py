"""CoolProp itself: imported quietly, with one state object for each fluid and thread."""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

#: What CoolProp raises for a state that it cannot give.
FAILURES = (ValueError, RuntimeError, IndexError, OverflowError)
_MOST_STATES = 256


@contextmanager
def _quiet() -> Iterator[None]:
    """Hide the line that CoolProp's C++ prints when told to skip its superancillaries."""
    kept = None
    if "COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY" in os.environ:
        with suppress(OSError, ValueError, AttributeError):  # there may be no standard output
            sys.stdout.flush()
            kept = os.dup(1)
    if kept is None:
        yield
        return
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        with suppress(OSError, TypeError, AttributeError):
            ctypes.CDLL(None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)


with _quiet():
    from CoolProp import CoolProp

cp: Any = CoolProp
_of_thread = threading.local()


def state_of(backend: str, fluid: str) -> Any:
    """Return this thread's `AbstractState`. It holds whatever was last asked of it."""
    states = _of_thread.__dict__
    if (state := states.get((backend, fluid))) is None:  # type: ignore[call-overload]
        if len(states) >= _MOST_STATES:
            states.clear()
        state = states[backend, fluid] = cp.AbstractState(backend, fluid)  # type: ignore[index]
    return state


def viscosity_of(state: Any, least: float = 1e-7, most: float = 1e3) -> float | None:
    """Return the viscosity, unless the fluid has no model of it or the model is absurd here."""
    try:
        viscosity = float(state.viscosity())
    except FAILURES:
        return None
    return viscosity if least < viscosity < most else None


def celsius(temperature: float) -> str:
    return f"{temperature - 273.15:.4g} °C"


def bara(pressure: float) -> str:
    return f"{pressure / 1e5:.4g} bara"
