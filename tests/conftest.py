import gc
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
# As the command does: registries are many objects and few cycles.
gc.set_threshold(200_000, 20, 100)

# The tester's own catalogs and settings must not take part.
os.environ.pop("VALVEKIT_CATALOGS", None)
os.environ.pop("VALVEKIT_DISABLE", None)
_EMPTY = tempfile.TemporaryDirectory()
os.environ["XDG_DATA_HOME"] = _EMPTY.name
os.environ["VALVEKIT_CACHE"] = os.path.join(_EMPTY.name, "cache")  # noqa: PTH118
