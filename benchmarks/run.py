"""Measure valvekit against a loop written with `fluids`, and how it scales.

    python benchmarks/run.py [--quick]

Each time of a list is the best of two. Memory is measured on Linux and macOS only.
"""

import argparse
import compileall
import math
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from loop import LoopValve, run_loop
from plant import FLUIDS, write_all_fitting, write_copies, write_list

import valvekit

TAGS, COMPARED = 2000, 10
DISAGREE = []
MILL_WATER = Path(__file__).parents[1] / "examples" / "mill-water.toml"
VALVEKIT = sys.executable, "-m", "valvekit"
IMPORT_COOLPROP = sys.executable, "-c", "import CoolProp"
#: A child starts with its parent's peak memory, so a small process in between measures it.
_PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], capture_output=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def seconds(*command, repeats=2):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
        times.append(time.perf_counter() - start)
        # Status 1 is a tag that no valve fits, which a real list has too.
        if done.returncode > 1 or "Traceback" in done.stderr:
            sys.exit(done.stderr)
    return min(times)


def megabytes(*command):
    peak = int(subprocess.check_output([sys.executable, "-c", _PEAK, *map(str, command)]))
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def batch(path, *options, output="csv"):
    return *VALVEKIT, "batch", path, "-o", path.with_suffix(f".out.{output}"), *options


def differences(selections, answers, registry):
    """Return the differences in travel and noise, and how often only one side finds a travel."""
    travel, noise, one_sided, total = [], [], 0, 0
    for number, selection in enumerate(selections):
        line = selection.case.pipe.size.inches
        for candidate in (
            c for c in selection.candidates if c.basis != "typical" and c.size_in <= line
        ):
            valve = registry.valve(candidate.id)
            for point in candidate.points:
                theirs, total = answers[number][candidate.id, point.name], total + 1
                if theirs is None or point.travel_percent is None:
                    one_sided += (theirs is None) != (point.travel_percent is None)
                    continue
                travel.append(abs(100 * theirs[0] - point.travel_percent))
                if point.noise_dba is not None and _same_noise_method(valve, point, line):
                    noise.append(abs(theirs[1] - point.noise_dba))
    return travel, noise, one_sided / total


def _same_noise_method(valve, point, line):
    """Keep to what the loop models: a plain cage, with no reducers, expander or separate port."""
    plain = valve.design == "standard" and valve.passage == "cage" and valve.size_in == line
    if point.regime == "gas":
        return plain and point.outlet_mach < 0.3
    return plain and abs(valve.port / valve.bore - 1) < 0.02


def spread(values):
    median, most = statistics.median(values), statistics.quantiles(values, n=100)[-1]
    return f"median {median:.2f}, 99 % within {most:.2f}"


def loop_seconds(cases, valves, registry, only=()):
    """Return the loop's time for a whole list, from that for these cases, and its first answers."""
    resolved = valvekit.select_many(cases, registry=registry, only=only)
    duties = [(result.case.pipe.size.inches, result.conditions) for result in resolved]
    valves = [LoopValve(valve) for valve in valves]
    start = time.perf_counter()
    # Keeping millions of answers would slow the loop unfairly.
    answers = [found for n, found in enumerate(run_loop(duties, valves)) if n < COMPARED]
    loop = (time.perf_counter() - start) * TAGS / len(duties)
    each, fit = loop / (TAGS * 3 * len(valves)), statistics.mean(r.accepted for r in resolved)
    print(f"  {len(valves)} valves, of which {fit:.0f} fit the average tag")
    print(f"  loop        {loop:6.1f} s  ({each * 1e6:.0f} µs each, timed on {len(cases)} tags)")
    return loop, answers


def timed(label, loop, *command):
    taken = seconds(*command)
    print(f"  {label:11} {taken:6.2f} s  {loop / taken:.1f} times faster")
    return taken


def where_all_fit(folder, registry, loop_tags):
    path, catalog = folder / "six-inch.csv", folder / "allfit.toml"
    write_list(path, "liquid", TAGS, lines=[6])
    write_all_fitting(catalog, 400)
    registry = registry.with_catalogs(valvekit.load_catalogs(catalog))
    valves = [valve for valve in registry.valves if valve.maker == "allfit"]
    print(f"liquid, {TAGS} tags, where nearly all fit")
    loop, _ = loop_seconds(valvekit.load_list(path).cases[:loop_tags], valves, registry, "allfit")
    timed("to csv", loop, *batch(path, "--catalog", catalog, "--only", "allfit"))


def against_the_loop(path, phase, registry, loop_tags):
    write_list(path, phase, TAGS)
    cases = valvekit.load_list(path).cases[:loop_tags]
    print(f"{phase}, {TAGS} tags")
    loop, answers = loop_seconds(cases, [v for v in registry.valves if not v.generic], registry)
    usual = timed("to csv", loop, *batch(path))
    timed("to xlsx", loop, *batch(path, output="xlsx"))
    timed("on one core", loop, *batch(path, "--jobs", 1))
    full = [valvekit.select(case, registry) for case in cases[:COMPARED]]
    travel, noise, one_sided = differences(full, answers, registry)
    print(f"  travel differs, in points: {spread(travel)} of {len(travel)}")
    print(f"  noise differs, in dB: {spread(noise)} of {len(noise)}")
    print(f"  only one side finds a travel: {one_sided:.2%}")
    if statistics.median(travel) > 0.1 or statistics.median(noise) > 0.2 or one_sided > 0.02:
        DISAGREE.append(phase)
    return usual


def scaling(folder, registry, base):
    long = folder / "long.csv"
    write_list(long, "liquid", 10 * TAGS)
    write_copies(folder / "copies", registry, 9)
    wide = batch(folder / "liquid.csv", "--catalog", folder / "copies")
    for what, command in (("tags", batch(long)), ("valves", wide)):
        start = time.perf_counter()
        peak = (
            megabytes(*command) if os.name == "posix" else seconds(*command, repeats=1) * math.nan
        )
        taken = time.perf_counter() - start
        print(f"ten times the {what:7}{taken:6.1f} s  {taken / base:.1f} times as long, ", end="")
        print(f"{peak:.0f} MB in the largest process")


def one_case(registry):
    select = *VALVEKIT, "select", MILL_WATER
    first = seconds(*select, repeats=1)
    # Turn about, so that a change in the machine's speed falls on both.
    runs = [[seconds(*c, repeats=1) for c in (select, IMPORT_COOLPROP)] for _ in range(7)]
    whole, coolprop = map(statistics.median, zip(*runs, strict=True))
    print(f"select, whole process {whole:6.2f} s  {whole / coolprop:.2f} of importing CoolProp")
    print(f"  with an empty cache {first:6.2f} s  {first / coolprop:.2f}")
    case, ranked, read = valvekit.load_case(MILL_WATER), [], []
    for _ in range(100):
        start = time.perf_counter()
        result = valvekit.select(case, registry)
        ranked.append(1000 * (time.perf_counter() - start))
        result.shortlist(), result.summary
        read.append(1000 * (time.perf_counter() - start))
    warm, whole = statistics.median(ranked), statistics.median(read)
    print(f"select, warm          {warm:6.1f} ms; {whole:.1f} ms with its shortlist and summary")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="time the loop on 50 tags, and scale")
    loop_tags = 50 if parser.parse_args().quick else TAGS
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    registry = valvekit.Registry.default()
    # An installed package has its bytecode; a checkout may not.
    for package in ("core", "plugins"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=2)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["VALVEKIT_CACHE"] = str(folder / "cache")
        one_case(registry)
        taken = {p: against_the_loop(folder / f"{p}.csv", p, registry, loop_tags) for p in FLUIDS}
        where_all_fit(folder, registry, loop_tags)
        scaling(folder, registry, taken["liquid"])
    if DISAGREE:
        sys.exit(f"valvekit and the loop disagree: {', '.join(DISAGREE)}")


if __name__ == "__main__":
    main()
