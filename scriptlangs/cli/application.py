"""Importing Click is half of a short run, so it is made as cheap as it can be."""

import gc
import sys
from importlib import import_module
from types import ModuleType


def load_click() -> None:
    # Start-up and scripts both make many objects and few cycles.
    gc.set_threshold(250_000, 20, 100)
    if "uuid" in sys.modules:
        return
    # Until `click.UUID` is used, Click needs this slow module only for a type's annotation.
    stand_in = sys.modules["uuid"] = ModuleType("uuid")
    vars(stand_in)["UUID"] = object
    try:
        import_module("click")
    finally:
        del sys.modules["uuid"], vars(stand_in)["UUID"]
        vars(stand_in)["__getattr__"] = lambda name: getattr(import_module("uuid"), name)
