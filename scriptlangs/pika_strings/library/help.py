"""`help.pika`: a page for each name, kept in the elements of `help`, where scripts can add more."""

from collections import defaultdict
from collections.abc import Iterable

from scriptlangs.core.syntax.diagnostics import closest
from scriptlangs.pika_strings import builtins, extras, reference
from scriptlangs.pika_strings.library.containers import Container
from scriptlangs.pika_strings.library.registry import (
    check_count,
    from_file,
    optional,
    text_argument,
)
from scriptlangs.pika_strings.runtime.frames import Frame, call
from scriptlangs.pika_strings.text.values import Value, text

_RULE = "=" * 20
_HEADINGS = {
    "syntax": "SYNTAX",
    "category": "CATEGORY",
    "description": "DESCRIPTION",
    "examples": "EXAMPLE(S)",
    "seealso": "SEE ALSO",
}
# PikaCmd's categories, where a topic has another name.
_CATEGORIES = {
    "control": "utils",
    "reflection": "utils",
    "system": "utils",
    "tracers": "debug",
    "maths": "math",
    "texts": "strings",
}
_CONTEXT = 30  # characters on each side of what a search has found


@from_file("help.pika")
def _define(frame: Frame) -> Value:
    frame.machine.globals.update(extras.functions_of("help"))
    for entry in (*reference.CONSTANTS, *reference.LIBRARY, *reference.EXTRAS):
        if "." not in entry.name:
            summary = entry.summary.replace("`", "")
            _add_page(frame, [_category(entry.name), entry.name, entry.signature, summary, "", ""])
    return ""


def _category(name: str) -> str:
    function = builtins.FUNCTIONS.get(name) or extras.FUNCTIONS.get(name)
    if function is None:
        return "#" + extras.FILES.get(name, "utils").removesuffix(".pika")
    is_for_queues = function.parameter(0) == "@queue"
    return "#queues" if is_for_queues else "#" + _CATEGORIES.get(function.topic, function.topic)


def _add_page(frame: Frame, parts: list[str]) -> None:
    """The parts are in the order of `describe`."""
    pages = Container(frame, "::help")
    category, name, syntax, *others = parts
    sections = dict(zip(_HEADINGS, (syntax, category, *others), strict=True))
    for key, content in sections.items():
        pages[f"{name}.{key}"] = content
    pages[name] = "\n\n".join(f"{_HEADINGS[key]}\n{it}" for key, it in sections.items() if it)
    pages[f"_categories.{category}.{name}"] = name


@from_file("describe")
def _describe(frame: Frame) -> Value:
    check_count(len(frame.arguments), 3, 6)
    required = [text_argument(frame, position) for position in range(3)]
    _add_page(frame, required + [text(optional(frame, position)) for position in range(3, 6)])
    return "true"


def _all_pages(frame: Frame) -> dict[str, str]:
    """With the lists of categories and of their pages."""
    stored, members = Container(frame, "::help"), defaultdict(list)
    for key, name in Container(frame, "::help._categories").items():
        members[key.partition(".")[0]].append(text(name))
    pages = {name: text(stored.get(name) or "") for names in members.values() for name in names}
    lists = {each: _listed(f"The pages in {each}", names) for each, names in members.items()}
    lists["#categories"] = _listed("The categories", members)
    lists["#pages"] = _listed("All the pages", [*pages, *lists, "#pages"])
    return pages | lists


def _listed(title: str, names: Iterable[str]) -> str:
    return f"{title}:\n\n{', '.join(sorted(names))}"


def _search(pages: dict[str, str], sought: str) -> str:
    lines = []
    for name, page in sorted(pages.items()):
        page = " ".join(page.split())
        if not name.startswith("#") and (at := page.lower().find(sought.lower())) >= 0:
            lines.append(f"{name:<16} {page[max(at - _CONTEXT, 0) : at + len(sought) + _CONTEXT]}")
    return "\n".join(lines) or f"No help page has '{sought}' in it."


@from_file("help")
def _help(frame: Frame) -> Value:
    name, pages = text(optional(frame, 0)) or "help", _all_pages(frame)
    if name in pages:
        answer = f"{_RULE}\n{pages[name]}\n{_RULE}"
    elif name.startswith("/"):
        answer = _search(pages, name[1:])
    else:
        meant = closest(name, pages)
        advice = f"Did you mean '{meant}'?" if meant else "help('#pages') lists them."
        answer = f"No help page called '{name}'. {advice}"
    call(frame, "print", (answer,), frame.machine.globals["print"])
    return ""
