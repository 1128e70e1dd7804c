"""PikaScript beside PikaCmd, if one is on the PATH."""

import random
import shutil
import tempfile
from pathlib import Path

from benchmarks.harness import OURS, RUN, compare, compare_startup

HERE = Path(__file__).parent
LOG_LINES = 20_000
JOBS = {
    "log of 20,000 lines": "log.pika",
    "arithmetic loop": "arithmetic.pika",
    "loop with fractions": "fractions.pika",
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


def main() -> None:
    peer = shutil.which("PikaCmd")
    if not peer:
        print("PikaCmd is not on the PATH, so there is nothing to compare with.")
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "server.log")
        write_log(log)
        for job, script in JOBS.items():
            commands = {OURS: [*RUN, HERE / script, log]}
            if peer:
                commands["PikaCmd"] = [peer, HERE / script, log]
            compare(job, commands)
    compare_startup("pika", "print(1 + 1)")
