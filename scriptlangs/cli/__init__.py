"""The `scriptlangs` command."""

import sys

from scriptlangs.core import collector, recursion


def main() -> None:
    collector.take_over()
    recursion.take_over()
    from scriptlangs.cli.process import run_process

    run_process(_dispatch)


def _dispatch() -> None:
    """`run SCRIPT [ARGS]...` has no options to parse, and so is spared the import of Click."""
    match sys.argv[1:]:
        case ["run", script, *args] if not script.startswith("-"):
            if sys.platform == "win32":
                from scriptlangs.cli.wildcards import expand_arguments

                script, *args = expand_arguments([script, *args])
            _run_without_options(script, args)
        case _:
            from scriptlangs.cli.application import application

            # Click would also expand what it finds in code and in the values of options.
            application(prog_name="scriptlangs", windows_expand_args=False)


def _run_without_options(script: str, args: list[str]) -> None:
    from scriptlangs.cli.process import status_of
    from scriptlangs.cli.scripts import run_script
    from scriptlangs.core.errors import UsageError

    try:
        sys.exit(status_of(lambda: run_script(script, None, args, {})))
    except UsageError as error:
        from scriptlangs.cli.application import show_usage_error

        show_usage_error("run", error.message)
        sys.exit(2)
