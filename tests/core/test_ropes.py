import random

import pytest

from scriptlangs.core import ropes
from tests.support import fuzz_examples


@pytest.mark.parametrize("seed", range(fuzz_examples(20)))
def test_a_rope_acts_as_a_str(seed, monkeypatch):
    monkeypatch.setattr(ropes, "LONG", 6)
    monkeypatch.setattr(ropes, "_CHUNK", 4)
    pick = random.Random(seed)

    def word(most=12):
        return "".join(pick.choices("abcé€", k=pick.randint(0, pick.choice([2, most]))))

    def span():
        start = pick.choice([0, len(model), pick.randint(0, len(model))])
        return start, min(start + pick.choice([0, 1, 1, 3, 9, 30]), len(model))

    text = model = word(900)
    for _ in range(300):
        (start, stop), new, kind = span(), word(), pick.random()
        if kind < 0.7:
            text, model = ropes.spliced(text, start, stop, new), model[:start] + new + model[stop:]
        elif kind < 0.9:
            text += new
            model += new
        else:
            parts = pick.sample([(0, start), (stop, len(model)), span(), new], 4)
            text = ropes.rebuilt(text, *parts)
            model = "".join(it if isinstance(it, str) else model[slice(*it)] for it in parts)
        start, stop = span()
        assert (len(text), text[start:stop]) == (len(model), model[start:stop])
        assert (text[start:], text[stop:start]) == (model[start:], "")
        assert start == len(model) or text[start] == model[start]
        assert (text.find(new), new in text) == (model.find(new), new in model)
        assert text != model + "x"
    assert text == model
    assert str(text) == model
