"""Everything about a case that does not depend on the valve."""

from valvekit.selection.resolve.duty import resolve
from valvekit.selection.resolve.pipes import pipework

__all__ = ["pipework", "resolve"]
