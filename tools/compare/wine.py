"""The two programs as Windows has them, run under Wine."""

import os
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from tools import HERE, Tools

# A path of this machine at the start of a word, or after the `=` of an option.
UNIX_PATH = re.compile(r"(^|=)(?=/\w+/)")


def on_drive(path: Path | str) -> str:
    """Wine shows this machine's files on drive Z."""
    return UNIX_PATH.sub(r"\1Z:", str(path))


@dataclass(frozen=True)
class WineTools(Tools):
    # Where tools/windows has installed the oracle, the compiler and the packages.
    parts: Path

    @cached_property
    def cmake_root(self) -> Path:
        return next(self.cmake.parent.parent.glob("share/cmake-*"))

    @property
    def packages(self) -> Path:
        return self.parts / "packages" / "Library"

    @property
    def ninja(self) -> Path:
        return next((self.parts / "wheels").rglob("ninja.exe"))

    @property
    def compilers(self) -> Path:
        return self.parts / "gcc" / "Library" / "mingw-w64" / "bin"

    def split(self, line: str) -> list[str]:
        """Either kind of slash means the same in a path."""
        return super().split(re.sub(r'\\(?!")', "/", line))

    def inputs(self) -> list[Path]:
        return [*self.parts.glob("*/.complete"), HERE / "wine.py", *HERE.glob("cmake/*")]

    def environment(self, home: Path) -> dict[str, str]:
        folders = [self.compilers, self.ninja.parent]
        return {
            **super().environment(home),
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": os.environ["WINEPREFIX"],
            "WINEDEBUG": "-all",
            "WINEPATH": ";".join(on_drive(folder).replace("/", "\\") for folder in folders),
            "CMAKE_GENERATOR": "Ninja",
            "CMK_CMAKE_ROOT": "none" if self.embedded else on_drive(self.cmake_root),
        }

    def run(self, command: list[str], home: Path) -> tuple[int, str, str]:
        status, output, errors = super().run(["wine", *map(on_drive, command)], home)
        return status, output.replace("\r\n", "\n"), errors.replace("\r\n", "\n")


@dataclass(frozen=True)
class WithPackages(WineTools):
    def environment(self, home: Path) -> dict[str, str]:
        return {**super().environment(home), "CMAKE_PREFIX_PATH": on_drive(self.packages)}
