"""The elementary functions of floats, each within about 0.53 ulp of the true value.

A table brings the argument near zero, where a few terms of Taylor's series are enough. The leading
part of the result is worked out exactly, so that only the last addition rounds. Nothing fails: a
result is infinite or not a number where that of the C library is.
"""
