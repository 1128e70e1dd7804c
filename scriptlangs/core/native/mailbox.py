"""The words at fixed addresses through which a module and its machine talk."""

import zlib

ATTENTION = 64  # a byte that loops poll: the machine wants a word
HAS_FAILED = 72  # the host function raised, so the module must trap
SITE = 80  # the offset in the script of what is running
DEPTH = 88  # of the script's calls
CALL_SITES = 96  # the address of an array with the site of each active call, in 32 bits
REQUEST = 104  # the entry that is wanted, or the address of a host function's description
HEAP_END = 112
SEED = 120  # for hashing
WORDS = 128  # arguments and results
SHORT_TEXT = 256  # a result that fits here saves a second call
END = 2048


def selector(entry: str) -> int:
    return zlib.crc32(entry.encode())
