"""The debugger, without a user interface.

A language supplies `<package>.debugging.LanguageAdapter` (see `adapter`), and a front end drives a
`debugger.Debugger`. A wrong request raises `UsageError`, and changes nothing.
"""
