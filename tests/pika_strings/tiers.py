"""Makes all code run in one way, however often it runs."""

import sys
from contextlib import contextmanager

import pytest

from scriptlangs.pika_strings import batches, compiler, switching

NEVER = sys.maxsize
# The runs and the rounds that are walked, and the statements of a shape that are parsed.
TIERS = {
    "walked": (NEVER, NEVER, NEVER),
    "generated": (0, 0, NEVER),
    "loops taken over": (NEVER, 1, NEVER),
    "shapes": (NEVER, NEVER, 0),
    "native": (NEVER, NEVER, NEVER),
    "switched": (NEVER, NEVER, NEVER),
}
_ENGINES = {"native": "native", "switched": "auto"}


@contextmanager
def only(tier):
    runs, rounds, sightings = TIERS[tier]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compiler, "RUNS_WALKED", runs)
        patch.setattr(compiler, "ROUNDS_WALKED", rounds)
        patch.setattr(compiler, "FEW_TEXTS", sightings)
        patch.setattr(compiler, "LONG_TEXT", sightings)
        patch.setattr(batches, "SIGHTINGS_PARSED", sightings)
        patch.setattr(batches, "SEEN", batches.Shapes())
        patch.setattr("scriptlangs.core.run.program.DEFAULT_ENGINE", _ENGINES.get(tier, "python"))
        # The switch comes at the first text that the run compiles, or at its third step.
        patch.setattr(switching, "PATIENCE_SECONDS", 0)
        patch.setattr(switching, "BEFORE_BUILDING_SECONDS", 0)
        patch.setattr(switching, "STEPS_BETWEEN_LOOKS", 3)
        compiler.compile_text.cache_clear()
        yield
        compiler.compile_text.cache_clear()
