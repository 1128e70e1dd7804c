"""The native engine: a script as a WebAssembly module. docs/architecture.md has the overview."""
