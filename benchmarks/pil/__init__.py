"""PIL beside the same algorithms written plainly in Python, inside a function."""

from pathlib import Path

from benchmarks.harness import OURS, PYTHON, RUN, compare, compare_startup, print_means


def main() -> None:
    results = [
        compare(script.stem, {OURS: [*RUN, script], "python": [PYTHON, script.with_suffix(".py")]})
        for script in sorted(Path(__file__).parent.glob("*.pil"))
    ]
    print_means(results)
    compare_startup("pil", "writeln(1)")
