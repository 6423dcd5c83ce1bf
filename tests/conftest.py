import os
import tempfile

from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")

# The tester's own catalogs and settings must not take part.
os.environ.pop("VALVEKIT_CATALOGS", None)
os.environ.pop("VALVEKIT_DISABLE", None)
_EMPTY = tempfile.TemporaryDirectory()
os.environ["XDG_DATA_HOME"] = _EMPTY.name
