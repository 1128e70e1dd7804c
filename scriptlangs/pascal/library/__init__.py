"""The built-in routines that `model.builtins` names. A module is imported only if it is used.

A function whose first parameter is called `machine` is given the run's machine.
"""
