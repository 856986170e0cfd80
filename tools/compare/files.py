"""Has pkg-config and CMake read our .pc and CPS files, and compares the flags that they get."""

import hashlib
import shlex
from pathlib import Path

from flags import cmake_flags, significant
from tools import CACHE, Tools, Verdict, fresh, in_parallel, read_list

# CMake 4.2 reads CPS only behind this switch.
READ_CPS = "set(CMAKE_EXPERIMENTAL_FIND_CPS_PACKAGES e82e467b-f997-4464-8ace-b00808fff261)"
KEEP_SYSTEM_FOLDERS = ["--keep-system-cflags", "--keep-system-libs"]


def output_of(tools: Tools, command: list[str], home: Path) -> str:
    status, output, errors = tools.run(command, home)
    if status != 0:
        raise SystemExit(f"{shlex.join(command)} failed\n{errors}")
    return output


def without_repeated_names(words: list[str]) -> list[str]:
    """pkg-config itself drops most mentions of a `-lname` that comes again."""
    return [
        word
        for index, word in enumerate(words)
        if not (word.startswith("-l") and word in words[index + 1 :])
    ]


def through_pkg_config(tools: Tools, find: list[str], home: Path) -> list[str]:
    """The differences from `--cflags --libs`, in which order counts."""
    expected = shlex.split(output_of(tools, [*find, "--cflags", "--libs"], home))
    (home / "our.pc").write_text(output_of(tools, [*find, "--format", "pc"], home))
    asking = ["pkg-config", *KEEP_SYSTEM_FOLDERS, "--cflags", "--libs", "our.pc"]
    got = shlex.split(output_of(tools, asking, home))
    is_same = without_repeated_names(got) == without_repeated_names(expected)
    return [] if is_same else [f"find: {expected}", f"pkg-config: {got}"]


def through_cmake(
    tools: Tools, find: list[str], home: Path, package: str, target: str
) -> list[str]:
    """The differences from `--cflags --libs`, as sets."""
    expected = significant(shlex.split(output_of(tools, [*find, "--cflags", "--libs"], home)))
    output_of(tools, [*find, "--format", "cps", "--out", "cps"], home)
    component = f"{package}::{target.rsplit('::')[-1]}"
    setup = f'{READ_CPS}\nset({package}_DIR "{home}/cps")'
    got = significant(cmake_flags(tools, home, f"{package} CONFIG REQUIRED", component, setup))
    missing = [f"missing {word}" for word in sorted(expected - got)]
    return missing + [f"extra {word}" for word in sorted(got - expected)]


def compare(tools: Tools, kind: str, line: str) -> Verdict:
    target, *call = line.split()
    home = fresh(CACHE / "work" / hashlib.sha256(f"{kind} {line}".encode()).hexdigest()[:12])
    find = [tools.subject[0], "find", *call, "--target", target]
    if kind == "pc":
        return Verdict(target, through_pkg_config(tools, find, home))
    return Verdict(target, through_cmake(tools, find, home, call[0], target))


def run(tools: Tools, kind: str, listed: Path, names: list[str]) -> list[Verdict]:
    lines = [line for line in read_list(listed) if not names or line.split()[0] in names]
    return in_parallel(lambda line: compare(tools, kind, line), lines)
