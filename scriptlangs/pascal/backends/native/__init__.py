"""The native engine: the lowered form as WebAssembly. docs/architecture.md has the overview."""
