"""Lists the functions that short runs call, for the linker to keep together.

Rewrites crates/cmk-eval/hot-functions.ld. A stale list costs a few percent of a short run, and
nothing else. Needs valgrind, nm, fmt, zlib, and a cmake on PATH.
"""

import os
import re
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
PROGRAM = (CHECKOUT / "target/hot/release/cmk-eval").resolve()
LIST = CHECKOUT / "crates/cmk-eval/hot-functions.ld"
PREAMBLE = "cmake_minimum_required(VERSION 3.25)\nproject(Short C CXX)\n"
CONFIGURE = ["-S", ".", "-B", "build"]
# The packages that a project finds, and the arguments. What the first runs call comes first.
RUNS = [
    (["fmt"], [*CONFIGURE, "--like-cmake"]),
    (["Threads", "PkgConfig", "ZLIB"], [*CONFIGURE, "--like-cmake"]),
    ([], ["find", "fmt", "--cflags", "--libs"]),
    (["fmt"], CONFIGURE),
]


def called(packages: list[str], arguments: list[str]) -> list[str]:
    """The program's own functions, in a run that finds its caches warm."""
    with tempfile.TemporaryDirectory() as name:
        folder, command = Path(name), [str(PROGRAM), *arguments]
        calls = "".join(f"find_package({package} REQUIRED)\n" for package in packages)
        (folder / "CMakeLists.txt").write_text(PREAMBLE + calls)
        options = ["--demangle=no", "--compress-strings=no", "--callgrind-out-file=profile"]
        for words in (command, ["valgrind", "--tool=callgrind", *options, *command]):
            subprocess.run(words, cwd=folder, capture_output=True, check=True)
        parts = (folder / "profile").read_text().split("\nob=")
    own = "".join(part for part in parts if part.startswith(str(PROGRAM)))
    return re.findall(r"^fn=(_[ZR][^'\n]*|main)", own, re.MULTILINE)


def exact(symbol: str) -> str:
    """A pattern for a function's section. It holds while the compiler and Cargo.lock stay."""
    return ".text*." + re.sub(r"(\.\d+)?$", "*", symbol, count=1)


def loose(symbol: str) -> str:
    """A pattern without the hashes, which takes in every instance of a generic function."""
    return ".text*." + re.sub(r"17h[0-9a-f]{16}E.*|\.\d+$|Cs[0-9A-Za-z]+_", "*", symbol)


def main() -> None:
    # valgrind names only the functions that no script has moved. Keeping the names through the
    # profile would change their hashes.
    build = ["cargo", "rustc", "--release", "--package", "cmk-eval", "--", "-Cstrip=none"]
    environment = {**os.environ, "CMK_PLAIN_LINK": "1", "CARGO_TARGET_DIR": "target/hot"}
    subprocess.run(build, cwd=CHECKOUT, env=environment, check=True)
    names = subprocess.check_output(["nm", "--just-symbols", PROGRAM], text=True).split()
    instances = Counter(map(loose, names))
    hot = [symbol for run in RUNS for symbol in sorted(called(*run))]
    if not hot:
        raise SystemExit(f"valgrind names no function of {PROGRAM}, so the list is left as it was")
    narrow = [exact(symbol) if instances[loose(symbol)] > 1 else loose(symbol) for symbol in hot]
    # The loose patterns come last, and serve where the hashes have changed.
    patterns = dict.fromkeys([*narrow, *map(loose, hot)])
    body = "".join(f"  *({pattern})\n" for pattern in patterns)
    head = "/* Written by tools/hot_functions.py, and passed to the linker by build.rs. */\n"
    LIST.write_text(f"{head}SECTIONS {{ .text.hot : {{\n{body}}} }} INSERT BEFORE .text;\n")


if __name__ == "__main__":
    main()
