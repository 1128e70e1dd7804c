"""A generated web-server log and a table of sales, the same on every run."""

import random
from collections.abc import Callable
from pathlib import Path

_LEVELS = ["INFO"] * 16 + ["DEBUG"] * 2 + ["WARN", "ERROR"]
_USERS = ["alice", "bob", "carol", "dave", "erin", "frank", "grace", "heidi"] * 6 + ["zoë", "李雷"]
_PATHS = ["/", "/index.html", "/api/v1/orders", "/api/v1/users", "/static/app.js", "/search"]
_METHODS = ["GET"] * 4 + ["POST", "PUT"]
_CITIES = ["Oslo", "Lisbon", "Nairobi", "Lima", "Osaka", "Perth", "Zürich", '"Portland, OR"']
_PRODUCTS = ["kettle", "lamp", "desk chair", "notebook", "cable"] * 4 + ['"monitor, 27"" wide"']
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


def _sale(pick: random.Random) -> str:
    day = f"2026-{pick.randint(1, 12):02}-{pick.randint(1, 28):02}"
    price = f"{pick.randrange(1, 900)}.{pick.choice(['00', '25', '50', '75'])}"
    return (
        f"{pick.randrange(10**8)},{day},{pick.choice(_USERS)}@example.org,{pick.choice(_CITIES)},"
        f"{pick.choice(_PRODUCTS)},{pick.randint(1, 20)},{price},{pick.choice(['paid', 'open'])}\n"
    )


def _write(path: Path, size: int, heading: str, line: Callable[[random.Random], str]) -> None:
    pick = random.Random(1)
    lines = [line(pick).encode() for _ in range(_DISTINCT_LINES)]
    with path.open("wb") as file:
        file.write(heading.encode())
        while file.tell() < size:
            file.write(b"".join(pick.choices(lines, k=10_000)))


def write_log(path: Path, size: int) -> None:
    """At least `size` bytes. One line in 20 is an error, and one in 25 is not ASCII."""
    _write(path, size, "", _line)


def write_sales(path: Path, size: int) -> None:
    """One record in six has a quoted field."""
    _write(path, size, "id,day,customer,city,product,quantity,price,state\n", _sale)
