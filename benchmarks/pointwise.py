"""Measure what `pointwise` costs, against the same formula on arrays.

Run it with ``python benchmarks/pointwise.py``. Times are processor time, the best of five.
"""

import math
import time
from pathlib import Path

import numpy as np

import valvekit
from valvekit.plugin import NoiseModel, pointwise

CASES = 500


class Timed(NoiseModel):
    """Adds up the time that a formula takes, and the elements that it is shown."""

    def __init__(self, name, formula):
        self.name, self.formula, self.seconds, self.elements = name, formula, 0.0, 0

    def noise(self, flow):
        start = time.process_time()
        level = self.formula(flow)
        self.seconds += time.process_time() - start
        self.elements += len(flow)
        return level


def on_arrays(flow):
    return 10 * np.log10(flow.cv * flow.fl) + 10 * np.log10(flow.dp)


def one_point(point):
    return 10 * math.log10(point.cv * point.fl) + 10 * math.log10(point.dp)


MODELS = [Timed("arrays", on_arrays), Timed("pointwise", lambda flow: pointwise(one_point, flow))]


class Plugin:
    @valvekit.hookimpl
    def valvekit_noise_models(self):
        return MODELS


def main():
    registry = valvekit.Registry.default({"timed": Plugin()})
    cases = [valvekit.load_case(Path(__file__).parents[1] / "examples" / "mill-water.toml")] * CASES
    for model in MODELS:
        batches, elements = [], []
        for _ in range(5):
            model.seconds, model.elements, start = 0.0, 0, time.process_time()
            valvekit.select_many(cases, registry=registry, models=model.name)
            batches.append(time.process_time() - start)
            elements.append(model.seconds / model.elements)
        print(
            f"{model.name}: {min(elements) * 1e6:.3f} µs for each element; "
            f"{min(batches) / CASES * 1e3:.2f} ms for each case where it decides"
        )


if __name__ == "__main__":
    main()
