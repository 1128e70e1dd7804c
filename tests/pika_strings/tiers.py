"""Makes all code run in one way, however often it runs."""

import sys
from contextlib import contextmanager

import pytest

from scriptlangs.pika_strings import batches, compiler

NEVER = sys.maxsize
# The runs and the rounds that are walked, and the statements of a shape that are parsed.
TIERS = {
    "walked": (NEVER, NEVER, NEVER),
    "generated": (0, 0, NEVER),
    "loops taken over": (NEVER, 1, NEVER),
    "shapes": (NEVER, NEVER, 0),
}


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
        compiler.compile_text.cache_clear()
        yield
        compiler.compile_text.cache_clear()
