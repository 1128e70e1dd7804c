"""Stril beside the plain Python line loops that do the same."""

import random
import tempfile
from pathlib import Path

from benchmarks.harness import OURS, PYTHON, RUN, compare, compare_startup, peak_megabytes

EXAMPLES = Path(__file__).parent.parent / "corpora" / "stril" / "examples"
SIZE = 20_000_000

_SENTENCE = "the quick brown fox jumps over a lazy dog while one error sits in every café queue"
_CAT = """
import sys
write = sys.stdout.buffer.write
for line in sys.stdin.buffer:
    write(line)
"""
_GREP = """
import sys
write = sys.stdout.buffer.write
for line in sys.stdin.buffer:
    if b"error" in line:
        write(line)
"""
JOBS = {
    "cat": ([*RUN, "--lang", "stril", "-e", r"1,r|a,e<9,w<|a\a,j<1"], _CAT),
    "cat, byte for byte": ([*RUN, EXAMPLES / "cat.str"], _CAT),
    "grep": ([*RUN, EXAMPLES / "grep.str", "error"], _GREP),
}


def write_text(path: Path, size: int) -> None:
    """Lines of about 50 bytes, the same on every run."""
    pick, words = random.Random(1), _SENTENCE.split()
    lines = [" ".join(pick.choices(words, k=pick.randint(3, 17))) + "\n" for _ in range(5000)]
    block = "".join(lines).encode()
    with path.open("wb") as file:
        while file.tell() < size:
            file.write(block)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        text = Path(folder, "text")
        write_text(text, SIZE)
        for job, (ours, loop) in JOBS.items():
            # -E, because PYTHONUNBUFFERED would slow the loop down.
            compare(job, {OURS: ours, "Python loop": [PYTHON, "-E", "-c", loop]}, text, rounds=5)
        for size in (SIZE // 20, SIZE, SIZE * 10):
            write_text(text, size)
            peak = peak_megabytes(JOBS["cat"][0], text)
            print(f"{f'memory, {size // 10**6} MB input':<22}{peak:7.1f} MB")
    compare_startup("stril", r"w<hello\a")
