"""`scriptlangs show`."""

from typing import Any

import click

from scriptlangs.cli import options, scripts
from scriptlangs.core.errors import UsageError
from scriptlangs.core.recursion import deep_stack
from scriptlangs.core.run.driver import Stage

_STAGES: tuple[Stage, ...] = ("tokens", "tree", "python")


@click.command("show", cls=options.GroupingCommand)
@options.lang_option()
@options.code_option()
@click.option("--tokens", is_flag=True, help="The tokens.")
@click.option("--tree", is_flag=True, help="The syntax tree.")
@click.option("--python", is_flag=True, help="The generated Python.")
@options.sandbox_options
@options.language_options("show")
@click.argument("script", required=False, type=options.SCRIPT)
@options.reporting
def command(script: str | None, code: str | None, **given: Any) -> None:
    """Show a script's tokens, tree or generated Python.

    The default is the Python; for Stril it is the explanation.

    \b
    Examples:
      scriptlangs show redact.gsc
      scriptlangs show --tree --lang pil -e 'x := 1 + 2'
    """
    stages = [stage for stage in _STAGES if given[stage]]
    if len(stages) > 1:
        raise UsageError("give only one of --tokens, --tree and --python")
    driver, source = scripts.load_script(script, code, given)
    with deep_stack():
        scripts.write_text(driver.show(source, stages[0] if stages else None))
