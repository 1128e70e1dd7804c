"""python -m benchmarks [LANGUAGE | growth]..."""

import compileall
import os
import platform
import sys
from importlib import import_module

import scriptlangs
from benchmarks import editing
from scriptlangs.languages import LANGUAGES

names = [language.name for language in LANGUAGES] + ["growth"]
if unknown := set(sys.argv[1:]) - set(names):
    sys.exit(f"no benchmark for {', '.join(sorted(unknown))}; choose from {', '.join(names)}")

# As pip does on installing, so that start-up is not charged for it.
compileall.compile_dir(os.path.dirname(scriptlangs.__file__), quiet=1)
print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
for name in sys.argv[1:] or names:
    print(f"\n== {name}")
    import_module(f"benchmarks.{name}").main()
    if name in editing.SAMPLES:
        editing.measure(name)
