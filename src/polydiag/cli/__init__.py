"""Options in, text and exit codes out; no mathematics.

Read `commands` first. Each command is a module of its name.
"""
