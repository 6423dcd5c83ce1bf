"""What a check of a plugin found."""

import importlib
import traceback
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Literal

import pluggy

from valvekit.model.errors import ValvekitError
from valvekit.registry.registry import describe_failure

Code = Literal[
    "load", "catalog", "answer", "determinism", "independence", "inputs", "scope", "pickle",
    "untried",
]  # fmt: skip
#: valvekit, and what it imports a plugin and calls its hooks with.
_NOT_THE_PLUGINS = {Path(__file__).parents[1], *(Path(m.__path__[0]) for m in (importlib, pluggy))}


@dataclass(frozen=True)
class Breach:
    """One way in which a plugin breaks the contract."""

    code: Code
    #: The model, catalog or plugin at fault.
    subject: str
    message: str

    def __str__(self) -> str:
        return f"{self.subject}: error [{self.code}]: {self.message}"


@dataclass(frozen=True)
class PluginReport:
    """Everything found in one plugin."""

    plugin: str
    version: str
    #: What each catalog and model was tried on.
    tried: dict[str, str]
    errors: tuple[Breach, ...]
    #: What does not fail the check, such as a likely slip in a catalog.
    warnings: tuple[str, ...]
    #: What its catalogs leave out, and buyers will ask.
    notes: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether the plugin keeps the contract."""
        return not self.errors

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON document."""
        return {"format": 1, "passed": self.passed, **asdict(self)}

    def __str__(self) -> str:
        faulty = {breach.subject for breach in self.errors}
        lines = [f"{name}: ok, {what}" for name, what in self.tried.items() if name not in faulty]
        count = len(self.errors)
        verdict = f"failed, with {count} error{'s' * (count > 1)}" if count else "passed"
        last = f"Plugin {self.plugin} (version {self.version}) {verdict}."
        return "\n".join([*lines, *self.notes, *self.warnings, *map(str, self.errors), last])


class Log:
    """Gathers a report. It keeps the first breach of each code by each subject."""

    def __init__(self) -> None:
        self.tried: dict[str, str] = {}
        self.errors: dict[object, Breach] = {}
        self.warnings: list[str] = []
        self.notes: list[str] = []

    def breach(self, code: Code, subject: str, message: str) -> None:
        key = (code, subject, message if code == "catalog" else "")
        self.errors.setdefault(key, Breach(code, subject, message.rstrip(".") + "."))

    def faulty(self, subject: str) -> bool:
        return any(breach.subject == subject for breach in self.errors.values())


def explain(error: BaseException) -> str:
    """Put an exception into one clause, with the line of the plugin that raised it."""
    frames = traceback.extract_tb(error.__traceback__)
    outside = [
        f
        for f in frames
        if _NOT_THE_PLUGINS.isdisjoint(Path(f.filename).parents) and f.filename[0] != "<"
    ]
    words = describe_failure(error).replace("\n", " ")
    if not outside or isinstance(error, ValvekitError):
        return words
    # The deepest frame in the plugin's own folder, and not in a library that it called.
    own = [f for f in outside if Path(outside[0].filename).parent in Path(f.filename).parents]
    return f"{words} ({Path(own[-1].filename).name}, line {own[-1].lineno})"
