"""Running lines: source text, macros, blocks, prefixes, programs, and the lines that are passed over."""
