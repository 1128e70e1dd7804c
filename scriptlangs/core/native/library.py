"""The wasmtime package's library, called through the standard WebAssembly C interface.

The package's own Python classes are passed over: importing them takes ten times as long as loading
the library, and they keep callbacks and errors in globals that threads would share.
"""

import ctypes
import os
import sys
import threading
from collections.abc import Callable
from ctypes import byref, c_bool, c_size_t, c_void_p
from functools import cache
from importlib.util import find_spec
from typing import Any

from scriptlangs.core.native import Unavailable

# For the calls of a module, without recursion and with it.
STACK_SIZES = {False: 2 << 20, True: 1 << 30}

_SMALL_PAGES = 4 << 20
_MADV_HUGEPAGE = 14
# For compiling, which takes a thread on each core.
_ROOM, _ROOM_A_CORE = 48 << 20, 4 << 20

_Callback = ctypes.CFUNCTYPE(c_void_p, c_void_p, c_void_p)
_lock = threading.Lock()
_first_process = os.getpid()


class _Vector(ctypes.Structure):
    _fields_ = (("size", c_size_t), ("data", c_void_p))


class Trap(Exception):
    pass


def library_path() -> str:
    """Raises `Unavailable`. It loads nothing."""
    try:
        package = find_spec("wasmtime")
    except (ImportError, ValueError):
        package = None
    endings = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
    for root in (package and package.submodule_search_locations) or ():
        for folder in list(os.scandir(root)):
            if folder.is_dir() and "-" in folder.name:
                for file in list(os.scandir(folder.path)):
                    if "wasmtime" in file.name and file.name.endswith(endings):
                        return file.path
    raise Unavailable("the wasmtime package is not installed")


class _Library:
    """Its attributes are the C functions. A pointer is a `c_void_p` both ways."""

    class _Pointer(c_void_p):
        """Unlike its base, ctypes does not turn it into an `int`."""

    def __init__(self) -> None:
        try:
            self._library = ctypes.CDLL(library_path())
        except OSError as error:
            raise Unavailable(f"wasmtime does not load: {error}") from None

    def __getattr__(self, name: str) -> Any:
        try:
            function = getattr(self._library, name)
        except AttributeError:
            raise Unavailable(f"this version of wasmtime lacks {name}") from None
        function.restype = self._Pointer
        setattr(self, name, function)
        return function


_load = cache(_Library)


@cache
def _engine(is_recursive: bool, process: int) -> c_void_p:
    api = _load()
    config = api.wasm_config_new()
    api.wasmtime_config_max_wasm_stack_set(config, c_size_t(STACK_SIZES[is_recursive]))
    api.wasmtime_config_async_stack_size_set(config, c_size_t(2 * STACK_SIZES[is_recursive]))
    api.wasmtime_config_memory_may_move_set(config, c_bool(False))
    api.wasmtime_config_memory_init_cow_set(config, c_bool(False))
    api.wasmtime_config_macos_use_mach_ports_set(config, c_bool(False))
    # The compiler's threads do not survive a fork.
    api.wasmtime_config_parallel_compilation_set(config, c_bool(process == _first_process))
    engine: c_void_p = api.wasm_engine_new_with_config(config)
    return engine


def _require_room() -> None:
    """Under a limit such as `ulimit -d`, wasmtime aborts or hangs once it is refused memory."""
    if sys.platform == "linux":
        import mmap

        size = _ROOM + _ROOM_A_CORE * len(os.sched_getaffinity(0))
        try:
            mmap.mmap(-1, size, mmap.MAP_PRIVATE).close()
        except (OSError, MemoryError):
            raise Unavailable("the system leaves it too little memory") from None


def _taken(vector: _Vector) -> bytes:
    data = ctypes.string_at(vector.data, vector.size)
    _load().wasm_byte_vec_delete(byref(vector))
    return data


def _message_of(error: c_void_p) -> str:
    text = _Vector()
    _load().wasmtime_error_message(error, byref(text))
    _load().wasmtime_error_delete(error)
    return _taken(text).decode(errors="replace")


def _trap_message(trap: c_void_p) -> str:
    text = _Vector()
    _load().wasm_trap_message(trap, byref(text))
    _load().wasm_trap_delete(trap)
    return _taken(text).rstrip(b"\0").decode(errors="replace")


class Compiled:
    """Machine code, from WebAssembly or from what `saved` gave. Any thread can use it."""

    def __init__(self, data: bytes, is_recursive: bool, is_saved: bool = False) -> None:
        self.is_recursive = is_recursive
        self.shared = c_void_p()
        _require_room()
        with _lock:
            self._api = api = _load()
            self.engine = _engine(is_recursive, os.getpid())
        store = api.wasm_store_new(self.engine)
        content = _Vector(len(data), ctypes.cast(data, c_void_p))  # type: ignore[arg-type]
        make = api.wasm_module_deserialize if is_saved else api.wasm_module_new
        if module := make(store, byref(content)):
            self.shared = api.wasm_module_share(module)
            api.wasm_module_delete(module)
        api.wasm_store_delete(store)
        if not module:
            reason = "it is for another machine" if is_saved else self._objection(data)
            raise Unavailable(f"wasmtime refuses the module: {reason}")

    def _objection(self, data: bytes) -> str:
        error = self._api.wasmtime_module_validate(self.engine, data, c_size_t(len(data)))
        return _message_of(error) if error else "no reason given"

    def saved(self) -> bytes:
        api, data = self._api, _Vector()
        store = api.wasm_store_new(self.engine)
        module = api.wasm_module_obtain(store, self.shared)
        api.wasm_module_serialize(module, byref(data))
        api.wasm_module_delete(module)
        api.wasm_store_delete(store)
        return _taken(data)

    def __del__(self, is_finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        """At exit the module's globals may be gone already."""
        if self.shared and not is_finalizing():
            self._api.wasm_shared_module_delete(self.shared)


class Instance:
    """For one thread at a time. `on_call`, the module's one import, must not raise."""

    def __init__(self, compiled: Compiled, on_call: Callable[[], None]) -> None:
        api = self._api = _load()
        self._callback = _Callback(lambda arguments, results: on_call())
        self._store = api.wasm_store_new(compiled.engine)
        self._nothing = _Vector()
        signature = api.wasm_functype_new(byref(_Vector()), byref(_Vector()))
        function = api.wasm_func_new(self._store, signature, self._callback)
        api.wasm_functype_delete(signature)
        imported, trap = api.wasm_func_as_extern(function), c_void_p()
        imports = _Vector(1, ctypes.addressof(imported))
        module = api.wasm_module_obtain(self._store, compiled.shared)
        self._instance = api.wasm_instance_new(self._store, module, byref(imports), byref(trap))
        api.wasm_module_delete(module)
        api.wasm_func_delete(function)
        if not self._instance:
            api.wasm_store_delete(self._store)
            reason = _trap_message(trap).partition("\n")[0] if trap else "no reason given"
            raise Unavailable(f"wasmtime cannot set memory aside: {reason}")
        self._exports = _Vector()
        api.wasm_instance_exports(self._instance, byref(self._exports))
        memory, entry = (c_void_p * 2).from_address(self._exports.data)
        self._memory = api.wasm_extern_as_memory(c_void_p(memory))
        self._entry = api.wasm_extern_as_func(c_void_p(entry))
        self.base: int = api.wasm_memory_data(self._memory).value
        if sys.platform == "linux":
            # Large pages spare big tables and texts most page faults. It is only advice.
            start, size = c_void_p(self.base + _SMALL_PAGES), c_size_t((1 << 32) - _SMALL_PAGES)
            api.madvise(start, size, _MADV_HUGEPAGE)

    @property
    def size(self) -> int:
        size: int = self._api.wasm_memory_data_size(self._memory).value
        return size

    def grow(self, pages: int) -> bool:
        return bool((self._api.wasm_memory_grow(self._memory, pages).value or 0) & 0xFF)

    def enter(self) -> None:
        nothing = byref(self._nothing)
        if trap := self._api.wasm_func_call(self._entry, nothing, nothing):
            raise Trap(_trap_message(trap))

    def close(self) -> None:
        self._api.wasm_extern_vec_delete(byref(self._exports))
        self._api.wasm_instance_delete(self._instance)
        self._api.wasm_store_delete(self._store)
        del self._callback
