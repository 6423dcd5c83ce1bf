"""Trying a material guide on every substance that valvekit knows."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from valvekit.model.duties.makeup import Makeup
from valvekit.registry.materials import Advice, MaterialGuide
from valvekit.selection.duty.constituents import substance_data
from valvekit.selection.duty.makeup import makeup_of
from valvekit.selection.duty.specification import Specification
from valvekit.selection.duty.suitability import checked_advice
from valvekit.testing.report import Log, explain


def makeups(specs: Iterable[Specification], names: Iterable[str]) -> Iterator[Makeup]:
    """Yield these fluids, every known substance and a nameless one, in each duty's states."""
    every = [None, *names, *substance_data()["substance"]]
    for spec in specs:
        case = spec.duty.case
        for name in every:
            named = case.model_copy(update={"fluid": case.fluid.model_copy(update={"name": name})})
            yield makeup_of(replace(spec.duty, case=named), spec.policy.limits)


def try_guide(guide: MaterialGuide, fluids: Iterable[Makeup], log: Log) -> None:
    """Ask for advice on each fluid, twice."""

    def advice(makeup: Makeup) -> list[Advice]:
        return list(map(checked_advice, guide.advise(makeup)))

    advised = set()
    for makeup in fluids:
        name = " ".join(makeup.words) or "a nameless fluid"
        try:
            first, again = advice(makeup), advice(makeup)
        except (Exception, SystemExit) as error:
            log.breach("answer", guide.name, f"{explain(error)}. It fails for {name}")
            return
        if first != again:
            log.breach("determinism", guide.name, f"its advice on {name} differs from call to call")
        if first:
            advised.add(name)
    if advised:
        log.tried[guide.name] = f"advice on {len(advised)} fluid{'s' * (len(advised) > 1)}"
    else:
        # A guide may be only for fluids of the owner's own naming, so this is no breach.
        log.warnings.append(
            f"{guide.name}: warning: it gave no advice on any sample fluid. Check the spelling "
            "of its fluids, or name one in a --case."
        )
