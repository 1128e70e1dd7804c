"""PikaScript beside PikaCmd, if one is on the PATH."""

import random
import shutil
import tempfile
from pathlib import Path

from benchmarks.harness import OURS, RUN, compare, compare_startup, print_means

HERE = Path(__file__).parent
LOG_LINES = 20_000
RECORDS = 70_000  # in each of two files, which just keeps them within the limit on a script's size
JOBS = {
    "log of 20,000 lines": "log.pika",
    "generated data file": "data.pika",
    "code built and run": "evaluating.pika",
    "markup parser": "markup.pika",
    "game search": "game.pika",
    "building strings": "strings.pika",
    "arithmetic loop": "arithmetic.pika",
    "loop with fractions": "fractions.pika",
    "fitting a model": "network.pika",
    "recursive calls": "calls.pika",
}


def write_log(path: Path) -> None:
    chance = random.Random(1)
    with open(path, "w", encoding="ascii", newline="\n") as log:
        for line in range(LOG_LINES):
            clock = f"{line // 3600:02}:{line // 60 % 60:02}:{line % 60:02}"
            level = chance.choice(["INFO", "INFO", "INFO", "WARN", "ERROR"])
            page = f"/{chance.choice(['shop', 'help', 'cart'])}/item-{chance.randrange(500)}"
            user, took = f"user{chance.randrange(50)}", chance.randrange(900)
            log.write(f"  2024-05-17 {clock} [{level}] {user} GET {page} took {took} ms \n")


def write_data(path: Path, first: int) -> None:
    chance = random.Random(first)
    with open(path, "w", encoding="ascii", newline="\n") as data:
        for record in range(first, first + RECORDS):
            name = f"{chance.choice(['bolt', 'nut', 'washer'])} M{chance.randrange(3, 20)}"
            data.write(
                f"stock[{record}].name = '{name}';\n"
                f"stock[{record}].count = {chance.randrange(-5, 900)};\n"
                f"stock[{record}].price = {chance.randrange(5, 9000) / 100};\n"
                f"index.part{record} = {record};\n"
            )
        data.write(f"stock.n = {first + RECORDS};\n")


def main() -> None:
    peer = shutil.which("PikaCmd")
    if not peer:
        print("PikaCmd is not on the PATH, so there is nothing to compare with.")
    with tempfile.TemporaryDirectory() as folder:
        log, *data = (Path(folder, name) for name in ("server.log", "old.pika", "new.pika"))
        write_log(log)
        for number, path in enumerate(data):
            write_data(path, number * RECORDS)
        cached = ["env", f"XDG_CACHE_HOME={folder}", *RUN]
        for title, ours in (("With the cache", cached), ("\nWithout it", RUN)):
            print(title)
            results = []
            for job, script in JOBS.items():
                commands = {OURS: [*ours, HERE / script, log, *data]}
                if peer:
                    commands["PikaCmd"] = [peer, HERE / script, log, *data]
                results.append(compare(job, commands, rounds=3))
            print_means(results)
    compare_startup("pika", "print(1 + 1)")
