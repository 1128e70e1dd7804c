"""The unit `math`."""

from scriptlangs.pascal.model.units.rows import Row, variants

_REALS = "single, double, extended"
_NUMBERS = f"longint, int64, qword, {_REALS}"
_EXTREMES = "intvalue longint, value longint, value single, value double, value extended"


def _statistic(name: str, code: str, summary: str, elements: str = _REALS) -> list[Row]:
    declaration = f"function {name}(const data: array of {{0}}): extended"
    return variants(declaration, f"samples.{code}", summary, elements)


ROWS: dict[str, list[Row]] = {
    "Types and constants": [
        ("type float = extended", "", "The widest real."),
        (
            "type tvaluesign = -1..1; tvaluerelationship = -1..1",
            "",
            "What `sign` and `comparevalue` give.",
        ),
        ("const negativevalue = -1; zerovalue = 0; positivevalue = 1", "", "A result of `sign`."),
        (
            "const lessthanvalue = -1; equalsvalue = 0; greaterthanvalue = 1",
            "",
            "A result of `comparevalue`.",
        ),
        (
            "const infinity = 1.0 / 0.0; neginfinity = -1.0 / 0.0; nan = 0.0 / 0.0",
            "",
            "A real that is not finite.",
        ),
        (
            "const minsingle = 1.5e-45; maxsingle = 3.4e38; mindouble = 5.0e-324; "
            "maxdouble = 1.7e308",
            "",
            "Roughly that end of the type's range.",
        ),
    ],
    "Comparing": [
        *variants("function max(a, b: {0}): {0}", "maths.larger", "The larger.", _NUMBERS),
        *variants("function min(a, b: {0}): {0}", "maths.smaller", "The smaller.", _NUMBERS),
        *variants(
            "function sign(x: {0}): shortint", "maths.sign", "-1, 0 or 1.", "int64, extended"
        ),
        *variants(
            "function inrange(x, low, high: {0}): boolean",
            "maths.is_in_range",
            "Whether `x` is in `low..high`.",
            "int64, double",
        ),
        *variants(
            "function ensurerange(x, low, high: {0}): {0}",
            "maths.clamp",
            "The nearest to `x` in `low..high`.",
            "longint, int64, double",
        ),
        *variants(
            "function ifthen(b: boolean; yes: {0}; no: {0} = 0): {0}",
            "maths.choose",
            "`yes` if `b`, or else `no`.",
            "longint, int64, double",
        ),
        ("function comparevalue(a, b: int64): shortint", "maths.compare", "The sign of `a - b`."),
        (
            "function comparevalue(a, b: extended; tolerance: extended = 0): shortint",
            "maths.compare",
            "The sign of `a - b`, or 0 within the tolerance.",
        ),
        *variants(
            "function samevalue(a, b: {0}; tolerance: {0} = 0): boolean",
            "maths.same_{0}",
            "Whether they are nearly equal.",
            _REALS,
        ),
        *variants(
            "function iszero(x: {0}; tolerance: {0} = 0): boolean",
            "maths.is_zero_{0}",
            "Whether it is nearly 0.",
            _REALS,
        ),
        ("function isnan(x: extended): boolean", "maths.is_nan", "Whether it is not a number."),
        (
            "function isinfinite(x: extended): boolean",
            "maths.is_infinite",
            "Whether it is infinite.",
        ),
    ],
    "Rounding and dividing": [
        *variants(
            "function {0}(x: extended): {1}",
            "maths.{0}",
            "Rounds down.",
            "floor longint, floor64 int64",
        ),
        *variants(
            "function {0}(x: extended): {1}",
            "maths.{0}",
            "Rounds up.",
            "ceil longint, ceil64 int64",
        ),
        *variants(
            "function roundto(x: {0}; place: shortint): {0}",
            "maths.{1}",
            "Rounds to a power of ten, a half to the even neighbour.",
            "single round_single_to, double round_to, extended round_to",
        ),
        *variants(
            "function simpleroundto(x: {0}; place: shortint = -2): {0}",
            "maths.{1}",
            "Rounds to a power of ten, a half away from zero.",
            "single round_single_half_away, double round_half_away, "
            "extended round_extended_half_away",
        ),
        *variants(
            "function fmod(x, y: {0}): {0}",
            "maths.{1}",
            "The remainder, with the sign of `x`.",
            "single modulo_of_singles, double modulo, extended modulo",
        ),
        (
            "procedure divmod(a, b: int64; var quotient, remainder: longint)",
            "maths.divide_with_remainder",
            "`a div b` and `a mod b`.",
        ),
    ],
    "Powers and logarithms": [
        *variants(
            "function {0}(base: extended; exponent: {1}): extended",
            "maths.power",
            "`base` to the power `exponent`.",
            "power extended, intpower longint",
        ),
        *variants(
            "function {0}(x: extended): extended",
            "maths.{0}",
            "The logarithm to that base.",
            "log10, log2",
        ),
        (
            "function logn(base, x: extended): extended",
            "maths.logarithm",
            "The logarithm to any base.",
        ),
        ("function lnxp1(x: extended): extended", "maths.ln_of_successor", "`ln(x + 1)`."),
        ("function hypot(x, y: extended): extended", "maths.hypot", "`sqrt(x * x + y * y)`."),
        (
            "function ldexp(x: extended; exponent: longint): extended",
            "maths.scale",
            "`x` times a power of two.",
        ),
        (
            "procedure frexp(x: extended; var mantissa: extended; var exponent: longint)",
            "maths.take_apart",
            "Undoes `ldexp`.",
        ),
    ],
    "Angles": [
        *variants(
            "function {0}(x: extended): extended",
            "maths.{1}",
            "The trigonometric function of an angle in radians.",
            "tan tan, cot cot, cotan cot, sec sec, secant sec, csc csc, cosecant csc",
        ),
        (
            "procedure sincos(x: extended; out sine, cosine: extended)",
            "maths.sine_and_cosine",
            "The sine and the cosine at once.",
        ),
        *variants(
            "function {0}(x: extended): extended",
            "maths.{0}",
            "The angle, in radians.",
            "arcsin, arccos",
        ),
        (
            "function arctan2(y, x: extended): extended",
            "maths.arctan2",
            "The angle of a point, from `-pi` to `pi`.",
        ),
        *variants(
            "function {0}(x: extended): extended",
            "maths.{0}",
            "A hyperbolic function.",
            "sinh, cosh, tanh",
        ),
        *variants(
            "function {0}{1}(x: extended): extended",
            "maths.arc{1}",
            "The inverse of a hyperbolic function.",
            "arc sinh, arc cosh, arc tanh, ar sinh, ar cosh, ar tanh",
        ),
        *variants(
            "function {0}(angle: extended): extended",
            "maths.{1}",
            "The same angle in another measure.",
            "degtorad degrees_to_radians, radtodeg radians_to_degrees, "
            "gradtorad grads_to_radians, radtograd radians_to_grads, "
            "cycletorad cycles_to_radians, radtocycle radians_to_cycles",
        ),
        *variants(
            "function degnormalize(angle: {0}): {0}",
            "maths.normal_degrees",
            "The same angle, from 0 to 360.",
            "double, extended",
        ),
    ],
    "Arrays": [
        *_statistic("sum", "total", "The sum."),
        *variants(
            "function sumint(const data: array of {0}): int64",
            "samples.total_of_integers",
            "The sum.",
            "longint, int64",
        ),
        *_statistic("sumofsquares", "total_of_squares", "The sum of the squares."),
        *_statistic("norm", "norm", "The length of a vector."),
        *_statistic("mean", "mean", "The average.", f"longint, int64, {_REALS}"),
        *_statistic(
            "totalvariance", "total_variance", "The sum of the squared distances from the mean."
        ),
        *_statistic("variance", "variance", "The variance of a sample."),
        *_statistic("popnvariance", "population_variance", "The variance of a population."),
        *_statistic("stddev", "deviation", "The standard deviation of a sample."),
        *_statistic(
            "popnstddev", "population_deviation", "The standard deviation of a population."
        ),
        *variants(
            "procedure meanandstddev(const data: array of {0}; var mean, stddev: extended)",
            "samples.mean_and_deviation",
            "Both figures at once.",
            _REALS,
        ),
        *variants(
            "procedure sumsandsquares(const data: array of {0}; var sum, squares: extended)",
            "samples.both_totals",
            "Both at once.",
            _REALS,
        ),
        *variants(
            "function max{0}(const data: array of {1}): {1}",
            "samples.largest",
            "The largest.",
            _EXTREMES,
        ),
        *variants(
            "function min{0}(const data: array of {1}): {1}",
            "samples.smallest",
            "The smallest.",
            _EXTREMES,
        ),
    ],
    "Random numbers": [
        *variants(
            "function randomrange(low, high: {0}): {0}",
            "chance.between",
            "A random integer, at least `low` and less than `high`.",
            "longint, int64",
        ),
        *variants(
            "function randomfrom(const choices: array of {0}): {0}",
            "chance.one_of",
            "One of the choices, at random.",
            "longint, int64, double",
        ),
        (
            "function randg(mean, stddev: extended): extended",
            "chance.gaussian",
            "A random number from a normal distribution.",
        ),
    ],
}
