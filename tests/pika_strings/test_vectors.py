"""The recorded results of PikaCmd; corpora/pika_strings/vectors describes them."""

import json

import pytest

from scriptlangs import ScriptError, pika_strings
from tests.support import ROOT

LINES = (ROOT / "corpora/pika_strings/vectors/vectors.jsonl").read_bytes().splitlines()
VECTORS = [json.loads(line) for line in LINES]


def outcome(expression):
    try:
        return {"result": pika_strings.evaluate(f"function {{ {expression} }}()")}
    except ScriptError as error:
        return {"error": error.message}


@pytest.mark.parametrize("kind", sorted({vector["kind"] for vector in VECTORS}))
def test_vectors(kind):
    wanted = [vector for vector in VECTORS if vector["kind"] == kind]
    assert [
        {"kind": kind, "expr": each["expr"], **outcome(each["expr"])} for each in wanted
    ] == wanted
