"""A generated web-server log, the same on every run."""

import random
from pathlib import Path

_LEVELS = ["INFO"] * 16 + ["DEBUG"] * 2 + ["WARN", "ERROR"]
_USERS = ["alice", "bob", "carol", "dave", "erin", "frank", "grace", "heidi"] * 6 + ["zoë", "李雷"]
_PATHS = ["/", "/index.html", "/api/v1/orders", "/api/v1/users", "/static/app.js", "/search"]
_METHODS = ["GET"] * 4 + ["POST", "PUT"]
_DISTINCT_LINES = 50_000


def _line(pick: random.Random) -> str:
    day = f"2026-{pick.randint(1, 12):02}-{pick.randint(1, 28):02}"
    clock = f"{pick.randrange(24):02}:{pick.randrange(60):02}:{pick.randrange(60):02}"
    address = ".".join(str(pick.randrange(1, 255)) for _ in range(4))
    return (
        f"{day} {clock} {pick.choice(_LEVELS)} {address} user={pick.choice(_USERS)} "
        f"{pick.choice(_METHODS)} {pick.choice(_PATHS)} status={pick.choice([200, 200, 301, 404])} "
        f"bytes={pick.randrange(100_000)}\n"
    )


def write_log(path: Path, size: int) -> None:
    """At least `size` bytes. One line in 20 is an error, and one in 25 is not ASCII."""
    pick = random.Random(1)
    lines = [_line(pick).encode() for _ in range(_DISTINCT_LINES)]
    with path.open("wb") as file:
        while file.tell() < size:
            file.write(b"".join(pick.choices(lines, k=10_000)))
