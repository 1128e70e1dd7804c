"""The addresses and numbers that a module and its host agree on."""

from scriptlangs.core.native import mailbox

# A frame, as a routine passes it on: its address, and above that how much deeper calls may go.
# Each frame starts with a word that has the number of its current site, and above that its size.
FRAME_HEADER = 8
MAX_DEPTH = 2_500_000
SMALL_FRAME = 64  # one of this size is sure to find room below `STACK_END`
STACK_SIZE = 1 << 30
SCRATCH_SIZE = 1 << 29

(
    FLOOR,  # no frame may be below it; the host raises it to stop the module
    FRAME,  # the address of the innermost one, when the host is asked
    PENDING,  # what is being thrown, with its kind in the low bits
    QUIET,  # how many operations under `{$I-}` are in progress
    SCRATCH_TOP,
    SCRATCH_END,
    STACK_END,
    HAS_RESULTS,  # those of a procedure whose failure may have been trapped
    HAS_ERROR,  # one that `ioresult` would give
    WRITES_FILES,  # so bytes may be waiting that cannot be written
) = range(mailbox.END, mailbox.END + 80, 8)
WORDS = mailbox.END + 128  # operands, and then results
MAX_WORDS = 512
STANDARD_FILES = WORDS + 8 * MAX_WORDS  # the records of input, output and stderr
FILE_SIZE = 64
UNIT_VARIABLES = STANDARD_FILES + 3 * FILE_SIZE  # a word each, in the order of the plan
MAX_UNIT_VARIABLES = 64
END = UNIT_VARIABLES + 8 * MAX_UNIT_VARIABLES

# What the host is asked for. The first does the operation, or raises the fault, of the site.
OPERATION, INTERRUPTED, CAUGHT, REFILL, WRITE, BUFFER, SEED = range(7)

# The kinds of what is thrown.
# Above them is the address of what is `RAISED`, the target of a `JUMP`, or the host's number.
FAULT, RAISED, HALT, ABORT, JUMP = range(5)
KIND_BITS = 3
KIND_MASK = 7

# The states of a file's buffer variable, as the module has it.
NOT_LOADED, LOADED, UNDEFINED, ASSIGNED = range(4)

MAX_LOGGED = 4096  # writes into a window, each of which is an address and a size in 32 bits

# A pointer has the address of a block, and above that the serial number that the block must have.
CELL_HEADER = 8
IRIE_NIL = 2 << 32  # zero is undefined there

# A long string or a dynamic array is the address of a `Shared`, or 0 if it is empty.
SHARED_HEADER = 16

# The kinds of item in an `array of const`.
ITEM_KINDS = ("integer", "int64", "boolean", "char", "pointer", "real", "extended", "string")


def class_names(*names: object) -> bytes:
    """Each between blanks, so that a search for one finds it in an exception's ancestry."""
    return f" {' '.join(map(str, names))} ".encode()
