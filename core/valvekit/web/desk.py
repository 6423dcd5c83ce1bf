"""What the routes share: the registry, the policy, and turns at the engine."""

import threading
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from itertools import chain
from typing import Annotated, Any

from fastapi import Depends, Request

import valvekit
from valvekit import Registry, Selection
from valvekit.bids import Tabulation, tabulate
from valvekit.files.catalogs import parse_catalog
from valvekit.files.lists.reader import ValveList
from valvekit.model.errors import naming_file
from valvekit.report import Study
from valvekit.report.lists.rows import TagResult, pair_results
from valvekit.web.messages import BidsRequest, DutyRequest, Options, StudyRequest

_CHUNK = 500


class Desk:
    """Answers from one registry and policy. A request's catalogs never reach another request."""

    def __init__(self, registry: Registry, policy: Mapping[str, Any]) -> None:
        self._registry, self._policy = registry, policy
        self._lock = threading.Lock()
        #: The page keeps results in the browser, which hold only for this registry and policy.
        self.run = uuid.uuid4().hex
        self.registry = lru_cache(maxsize=4)(self._with_catalogs)

    def _with_catalogs(self, texts: tuple[str, ...]) -> Registry:
        catalogs = []
        for number, text in enumerate(texts, 1):
            with naming_file(f"catalog {number}"):
                catalogs.append(parse_catalog(text))
        return self._registry.with_catalogs(catalogs) if catalogs else self._registry

    def _keywords(self, asked: Options) -> dict[str, Any]:
        return {
            "registry": self.registry(asked.catalogs),
            "policy": self._policy,
            "models": asked.models,
            "units": asked.units,
        }

    @contextmanager
    def turn(self, asked: Options) -> Iterator[dict[str, Any]]:
        """Yield the keywords of a call to the engine, one request at a time.

        Plugins need not be safe for threads.
        """
        with self._lock:
            yield self._keywords(asked)

    @contextmanager
    def selection(self, asked: DutyRequest) -> Iterator[Selection]:
        """Rank the valves, and keep the turn while the caller reads the result."""
        with self.turn(asked) as options:
            yield valvekit.select(
                asked.case, only=asked.only, published_only=asked.published_only, **options
            )

    @contextmanager
    def study(self, asked: StudyRequest) -> Iterator[Study]:
        """Likewise, with the valves to show."""
        with self.selection(asked) as selection:
            registry = self.registry(asked.catalogs)
            yield Study(
                selection,
                registry,
                valve=asked.valve,
                compare=asked.compare,
                project=asked.project.project,
            )

    @contextmanager
    def tabulation(self, asked: BidsRequest) -> Iterator[Tabulation]:
        """Judge the quotes, and keep the turn while the caller reads the result."""
        quotes = [(quote.name, quote.content) for quote in asked.quotes]
        reading = asked.model_dump(include={"currency", "rates", "columns", "decimal"})
        with self.turn(asked) as options:
            yield tabulate(asked.valve_list(), quotes, **reading, **options)

    def outcomes(self, valves: ValveList, asked: Options, top: int) -> Iterator[TagResult]:
        """Size a project's tags a few at a time, so that its results are never all in memory.

        The caller holds the turn.
        """
        options, cases = self._keywords(asked), valves.cases
        chunks = (cases[start : start + _CHUNK] for start in range(0, len(cases), _CHUNK))
        sized = (valvekit.select_many(chunk, top=top, **options) for chunk in chunks)
        return pair_results(valves.entries, chain.from_iterable(sized))


def _desk(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


AtDesk = Annotated[Desk, Depends(_desk)]
