"""Random whole programs give the same on every tier, under a tracer, and in PikaCmd."""

import re
import shutil
import subprocess

import pytest

from scriptlangs import pika_strings
from tests.pika_strings.programs import comparable, program, traced
from tests.pika_strings.tiers import TIERS, only
from tests.support import fuzz_examples

each_seed = pytest.mark.parametrize("seed", range(fuzz_examples(8)))


def output_of(script):
    return comparable(pika_strings.run(script, sandbox=True).stdout)


def without_faults(output):
    """Of two faults in one operation, either may be reported."""
    return re.sub(
        r"(Undefined|Invalid \w+|Frame does not exist|Illegal call on).*", "fault", output
    )


@each_seed
def test_the_tiers_agree(seed):
    script, found = program(seed), {}
    for tier in TIERS:
        with only(tier):
            found[tier] = output_of(script)
    assert found == dict.fromkeys(TIERS, found["walked"])
    assert without_faults(output_of(f"trace(>0, 1); {script}")) == without_faults(found["walked"])


@pytest.mark.skipif(not shutil.which("PikaCmd"), reason="no package has PikaCmd")
@each_seed
@pytest.mark.parametrize("level", [0, 22])
def test_pikacmd_agrees(seed, level, tmp_path):
    script = traced(program(seed, trials=3), level) if level else program(seed)
    (tmp_path / "t.pika").write_text(script)
    peer = subprocess.run(
        ["PikaCmd", tmp_path / "t.pika"], capture_output=True, text=True, timeout=60
    )
    assert without_faults(output_of(script)) == without_faults(comparable(peer.stdout))
