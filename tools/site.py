"""A hook for MkDocs. It makes pages of the files that stand beside docs/, with their links."""

from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

_PAGES = {
    "README.md": "index.md",
    "CONTRIBUTING.md": "contributing.md",
    "CHANGELOG.md": "changelog.md",
}


def on_files(files: Files, config: MkDocsConfig) -> Files:
    for name, page in _PAGES.items():
        text = (Path(config.docs_dir).parent / name).read_text(encoding="utf-8")
        for old, new in {"docs/": "", **_PAGES}.items():
            text = text.replace(f"]({old}", f"]({new}")
        files.append(File.generated(config, page, content=text))
    return files


def on_page_markdown(markdown: str, **_: object) -> str:
    """In a table, GitHub drops the backslash before a bar in code, and MkDocs does not."""
    return "".join(
        line.replace("\\|", "\ue000") if line.startswith("|") else line
        for line in markdown.splitlines(keepends=True)
    )


def on_page_content(html: str, **_: object) -> str:
    return html.replace("\ue000", "|")
