"""The native engine's twins of library functions do what Python's do, and without its help."""

import io
from random import Random

import pytest

import scriptlangs
from scriptlangs.core.native import mailbox
from scriptlangs.pika_strings.native.assembling import TWINS
from scriptlangs.pika_strings.native.engine import NativeEngine
from scriptlangs.pika_strings.text.literals import escape
from tests.pika_strings.calls import SETTING, SHAPES, random_call
from tests.pika_strings.tiers import only
from tests.support import fuzz_examples
