"""The Buckyball's list, from the command and the compiled kernel that this Python has installed."""

import subprocess
import sys
import sysconfig
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from tempfile import TemporaryDirectory

import polydiag

COMMAND = Path(sysconfig.get_path("scripts"), "polydiag")

# A module that fails to compile does not fail the install.
for source in Path(polydiag.__file__).parent.rglob("*.py"):
    is_compiled = source.with_suffix(EXTENSION_SUFFIXES[0]).exists()
    if source.with_suffix(".pxd").exists() != is_compiled:
        sys.exit(f"{source} must be compiled if and only if it has a .pxd")

with TemporaryDirectory() as folder:
    matrix = subprocess.check_output([COMMAND, "generate", "buckyball"], cwd=folder)
    for options in ([], ["-o", "plain.txt"], ["-o", "resumable.txt", "--checkpoint", "state"]):
        command = [COMMAND, "solve", "-", "--backend", "native", *options]
        output = subprocess.check_output(command, input=matrix, cwd=folder)
        lines = (Path(folder, options[1]).read_bytes() if options else output).splitlines()
        if not len(lines) == len(set(lines)) == 1244:
            sys.exit(f"{command} gave {len(lines)} lines, not the 1244 subspaces")
