"""The command line. It parses options and prints results, and holds no engineering."""

import gc
import os
import sys

from valvekit.cli.code_pages import spell_out_on_standard_streams


def main() -> None:
    """Run the ``valvekit`` command."""
    # CoolProp otherwise spends seconds at import on saturation fits finer than sizing needs. Only
    # this process is ours to configure, so the library itself never sets it.
    os.environ.setdefault("COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # looking for them takes time
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the cores are for worker processes
    # A batch makes millions of objects and next to no cycles, so look for those less often.
    gc.set_threshold(1_000_000, 20, 100)
    spell_out_on_standard_streams()
    from valvekit.cli.app import app_for
    from valvekit.registry.quiet import quiet_end

    try:
        app_for(sys.argv[1:2])(prog_name="valvekit")
    finally:
        quiet_end()
        gc.freeze()  # or the interpreter looks through every object once more as it exits
