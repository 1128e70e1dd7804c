"""The instructions. Each works on the top of the stack."""

# These have a value for their operand; `objects.FIRST_WITHOUT_A_VALUE` counts them.
CONSTANT, READ_NAME, WRITE_NAME, FUNCTION, LAMBDA, STEP_OF_TWIN = range(6)
(
    DROP,
    COPY,  # the value so many places down
    SWAP,
    SETTLE,  # read the variable so many places down, if it is unread
    JUMP,  # by so many bytes
    JUMP_UNLESS,
    RETURN,
    CALL,  # with so many arguments
    AS_TEXT,
    AS_UNREAD,
    AS_IDENTIFIER,
    ELEMENT,
    READ,  # also from the globals, unless the operand is 0
    WRITE,
    REFERENCE,
    STEP_BEFORE,  # by the operand
    STEP_AFTER,
    TRUTH,  # negated, unless the operand is 0
    CHARACTER,
    SUBSTRING,
    UNARY,  # the operand is an operator
    BINARY,
) = range(6, 28)

# The operators, in the order of how tightly they bind.
(
    OR,
    AND,
    BIT_OR,
    BIT_XOR,
    BIT_AND,
    EQUAL,
    UNEQUAL,
    SAME,
    OTHER,
    LESS,
    AT_MOST,
    GREATER,
    AT_LEAST,
    JOIN,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    DIVIDE_WHOLE,
    MODULO,
    INVERT,
    NOT,
) = range(1, 25)
