import json
import os
import subprocess
import sys

import pytest

from tests.support import ROOT, fuzz_examples


@pytest.mark.skipif(
    sys.platform != "linux", reason="it counts descriptors and memory as Linux does"
)
def test_runs_under_random_limits_all_end_and_leave_nothing_behind(tmp_path):
    command = [sys.executable, "-W", "error", "-m", "tests.embedding.soak"]
    done = subprocess.run(
        [*command, str(fuzz_examples(600)), "1"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    seen = json.loads(done.stdout)
    assert set(seen["outcomes"]) == {"limited", "finished"}
    assert seen["after"] == seen["before"]
    assert seen["MB"] < 100
