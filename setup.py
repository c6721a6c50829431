"""How the kernel, and each module with a .pxd beside it, is compiled. See also pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# With no compiler an install succeeds: `solve` uses CP-SAT, and the modules run as plain Python.
# A wheel for others must not.
IS_OPTIONAL = os.environ.get("CIBUILDWHEEL") != "1"

# C types come from the .pxd alone. Indices are checked, and divisions round, as in Python.
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "auto_pickle": False,
    "initializedcheck": False,
}


class Build(build_ext):
    def build_extensions(self) -> None:
        for extension in self.extensions:  # Cython cannot run in threads, but the C compiler can.
            directives = {} if extension is kernel else DIRECTIVES
            (translated,) = cythonize(
                extension, include_path=["src"], compiler_directives=directives
            )
            extension.sources = translated.sources
        self.parallel = True
        super().build_extensions()

    def build_extension(self, extension: Extension) -> None:
        is_msvc = self.compiler.compiler_type == "msvc"  # for which setuptools gives /O2
        if extension is kernel:
            extension.extra_compile_args = ["/std:c++17"] if is_msvc else ["-std=c++17", "-O3"]
        elif not is_msvc:
            extension.extra_compile_args = ["-O2", "-g0"]  # Both shorten the build.
        super().build_extension(extension)


kernel = Extension(
    "polydiag.search._kernel",
    ["src/polydiag/search/_kernel.pyx"],
    depends=sorted(path.as_posix() for path in Path("src/polydiag/search/kernel").glob("*.pxi")),
    language="c++",
    optional=IS_OPTIONAL,
)
modules = [
    Extension(
        ".".join(path.with_suffix("").parts[1:]),
        [path.with_suffix(".py").as_posix()],
        optional=IS_OPTIONAL,
    )
    for path in sorted(Path("src").rglob("*.pxd"))
    if path.with_suffix(".py").exists()
]

setup(ext_modules=[kernel, *modules], cmdclass={"build_ext": Build})
