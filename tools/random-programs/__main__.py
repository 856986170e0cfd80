"""Runs random programs through real CMake and through cmk-eval, and prints those that differ.

    python3 tools/random-programs --cmake PATH/TO/cmake --count 5000

A seed always gives the same program. One that differs is shrunk, and printed file by file.
"""

import argparse
import difflib
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from program import generate
from runner import Engines
from shrink import shrink


def differs(engines: Engines, seed: int) -> bool:
    return engines.differ(generate(seed))


def report(engines: Engines, seed: int) -> None:
    program = shrink(generate(seed), engines.differ)
    print(f"# seed {seed}")
    for name, lines in program.items():
        print(f"--- file {name}", *lines, sep="\n")
    expected, actual = engines.transcripts(program)
    print(*difflib.unified_diff(expected, actual, "cmake", "cmk-eval", lineterm=""), "", sep="\n")


def main() -> int:
    parser = argparse.ArgumentParser(prog="random-programs", description=__doc__)
    parser.add_argument("--cmake", type=Path, required=True, help="the reference")
    parser.add_argument("--subject", type=Path, default=Path("target/release/cmk-eval"))
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--show", type=int, default=3, help="how many differences to shrink")
    options = parser.parse_args()

    engines = Engines.of(options.cmake, options.subject)
    seeds = range(options.seed, options.seed + options.count)
    with ProcessPoolExecutor(options.jobs) as pool:
        results = pool.map(partial(differs, engines), seeds, chunksize=20)
        failed = [seed for seed, result in zip(seeds, results, strict=True) if result]
    for seed in failed[: options.show]:
        report(engines, seed)
    if failed:
        print("seeds that differ:", *failed)
    print(f"{len(seeds) - len(failed)} of {len(seeds)} programs agree")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
