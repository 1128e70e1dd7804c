"""The names that exist only once a script has included the built-in file that defines them."""

import sys
from collections.abc import Container

from scriptlangs.pika_strings.builtins import BuiltIn

# By the file's name without `.pika`, which is also that of its module in `library`.
_SIGNATURES = {
    "systools": """include.addSearchPath(folder); appendDirSlash(path); removeDirSlash(path);
        dirOfPath(path); filenameOfPath(path); basenameOfPath(path); extensionOfPath(path);
        splitPath(path, @dir, @name, @extension); fromNativePath(path); toNativePath(path);
        quotePath(path); quoteWildcardPath(path); shell(command, [throwOnError]);
        pipe(command, [throwOnError], [@errors], [@status]); eraseFile(pattern, [throwOnError]);
        moveFile(pattern, to, [throwOnError]); copyFile(pattern, to, [throwOnError]);
        renameFile(path, newName, [throwOnError]); concatFiles(pattern, ...);
        makeDir(path, [throwOnError]); removeDir(path, [throwOnError]); currentDir();
        dir(pattern, >action, [order], [descending]); fileSize(path); pathExists(pattern);
        isFileNewer(path, other); sleep(seconds); randomFilename(); makeTempDir();
        wipeTempDir(path)""",
    "debug": """more(text); clock(>code); traceVerbose([level]); debug([>code]); profile();
        debug.tracer(code, offset, isVariable, result, level, isExit)""",
    "help": "help([page]); describe(category, page, syntax, [description], [examples], [seeAlso])",
    "interactive": "interact([prompt], [@frame])",
}

FUNCTIONS = {
    built_in.name: built_in
    for topic, signatures in _SIGNATURES.items()
    for built_in in [BuiltIn(topic, signature) for signature in signatures.split(";")]
}

# Those of `systools.pika`, on Unix and on Windows.
CONSTANTS = {
    name: values[sys.platform == "win32"]
    for name, values in {
        "TEMP_DIR": ("/tmp/", "\\temp\\"),
        "DEV_NULL": ("/dev/null", "NUL"),
        "DIR_SLASH": ("/", "\\"),
        "DIR_SLASHES": ("/", "/\\:"),
        "DEL_COMMAND": ("rm -f", "DEL /Q"),
        "MOVE_COMMAND": ("mv", "MOVE"),
        "COPY_COMMAND": ("cp -fp", "COPY /Y"),
        "MKDIR_COMMAND": ("mkdir", "MKDIR"),
        "RMDIR_COMMAND": ("rmdir", "RMDIR /Q"),
        "WIPE_DIR_COMMAND": ("rm -Rf", "RMDIR /S /Q"),
        "DIRECT_ALL_TO_NULL": ("1>/dev/null 2>&1", "1>NUL 2>&1"),
    }.items()
}

DEBUG_CONSTANTS = {
    "CONSOLE_COLS": 120,
    "CONSOLE_ROWS": 30,
    "LOOP_TRACE_LEVEL": 3,
    "STATEMENT_TRACE_LEVEL": 4,
    "BODY_TRACE_LEVEL": 5,
    "ARGUMENT_TRACE_LEVEL": 6,
    "BRACKET_TRACE_LEVEL": 7,
    "MAX_TRACE_LEVEL": 22,
}

# The file that defines each name.
FILES = {
    **{name: f"{each.topic}.pika" for name, each in FUNCTIONS.items()},
    **dict.fromkeys([*CONSTANTS, "run.root"], "systools.pika"),
    **dict.fromkeys(DEBUG_CONSTANTS, "debug.pika"),
}


def defined_by(files: Container[str]) -> dict[str, BuiltIn]:
    return {name: each for name, each in FUNCTIONS.items() if FILES[name] in files}


def inclusion_hint(name: str) -> str | None:
    return f"it exists after include('{FILES[name]}')" if name in FILES else None


def functions_of(topic: str) -> dict[str, str]:
    """The variables that hold a file's functions."""
    return {name: each.value for name, each in FUNCTIONS.items() if each.topic == topic}
