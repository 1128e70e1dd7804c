site_name: scriptlangs
site_description: Runs gsc, PIL, Stril, PikaScript and Pascal from one command and from Python.
site_dir: build/site
use_directory_urls: false
strict: true
hooks: [tools/site.py]
plugins: [search]

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer, search.highlight]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true }

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Overview: index.md
  - gsc:
      - Tutorial: gsc-tutorial.md
      - Reference: gsc.md
      - Cookbook: gsc-cookbook.md
  - PIL:
      - Tutorial: pil-tutorial.md
      - Reference: pil.md
      - On a server: irc.md
  - Stril:
      - Tutorial: stril-tutorial.md
      - Reference: stril.md
  - PikaScript:
      - Tutorial: pikascript-tutorial.md
      - Reference: pikascript.md
      - The string functions: pika_strings.md
  - Pascal:
      - Tutorial: pascal-tutorial.md
      - Reference: pascal.md
      - Irie's library: pascal-library.md
      - Irie's built-ins: pascal-builtins.md
      - The Turbo dialect: pascal-turbo.md
      - Turbo's units: pascal-turbo-units.md
      - The byte layout: pascal-layout.md
  - Tools:
      - The command line: command-line.md
      - Editors: editors.md
      - The formatter: formatter.md
      - The debugger: debugger.md
  - From Python:
      - The library: library.md
      - The sandbox and limits: sandbox.md
  - The project:
      - Performance: performance.md
      - Changes: changelog.md
      - Contributing: contributing.md
      - Architecture: architecture.md
