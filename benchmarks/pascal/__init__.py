"""Pascal, with its checks on, beside Free Pascal's binaries and beside the Python engine."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from benchmarks import harness
from benchmarks.harness import OURS, RUN, Command
from benchmarks.pascal import inputs

_HERE = Path(__file__).parent
_ROUNDS = 3
_INPUTS = {"words": inputs.write_prose, "readings": inputs.write_readings}


def _build_with_fpc(source: Path, folder: Path) -> Path:
    """Mode objfpc has Irie's 32-bit integers, but only mode iso has its routine parameters."""
    options = ["-O2", "-Cr", "-v0", f"-FE{folder}"]
    if source.parent.name == "irie":
        options.append("-Miso" if source.stem == "walks" else "-Mobjfpc")
    subprocess.run(["fpc", *options, source], check=True, capture_output=True)
    return folder / source.stem


def _commands(source: Path, folder: Path) -> dict[str, Command]:
    """The argument is a file that the program may write."""
    commands: dict[str, Command] = {OURS: [*RUN, source, folder / "data"]}
    if shutil.which("fpc"):
        commands["fpc"] = [_build_with_fpc(source, folder), folder / "data"]
    return commands


def _beside_fpc(folder: Path) -> None:
    results, memory = [], []
    for source in [*sorted(_HERE.glob("irie/*.pas")), *sorted(_HERE.glob("turbo/*.pas"))]:
        job, commands = f"{source.stem} ({source.parent.name})", _commands(source, folder)
        stdin = folder / "input" if source.stem in _INPUTS else None
        if stdin:
            _INPUTS[source.stem](stdin)
        results.append(harness.compare(job, commands, stdin, _ROUNDS))
        peaks = {name: harness.peak_megabytes(words, stdin) for name, words in commands.items()}
        beside = f"{peaks['fpc']:7.0f} MB for fpc" if "fpc" in peaks else ""
        memory.append(f"{job:<22}{peaks[OURS]:6.0f} MB{beside}")
    harness.print_means(results)
    print("\nPeak memory", *memory, sep="\n")


def _beside_the_python_engine(folder: Path) -> None:
    """The programs on which going native could cost more than it saves."""
    print("\nThe choice of engine")
    long = folder / "16000_lines.pas"
    long.write_text(inputs.long_program(16_000))
    for source in [*sorted(_HERE.glob("short/*.pas")), long]:
        words = [source, folder / "data"]
        commands: dict[str, Command] = {
            OURS: [*RUN, *words],
            "--engine python": [*RUN, "--engine", "python", *words],
        }
        harness.compare(source.stem, commands, rounds=_ROUNDS if source == long else 10)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        _beside_fpc(Path(folder))
        _beside_the_python_engine(Path(folder))
    harness.compare_startup("pascal", "program one; begin writeln(1 + 2) end.")
