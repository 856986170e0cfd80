"""Speed and memory against CMake 4.2.3, as ratios from one run. See docs/performance.md."""

import argparse
import shutil
import sys
from pathlib import Path

import scaling
import workloads
from measure import CHECKOUT, Bench

PARTS = ["scripts", "first", "repeat", "flags", "projects", "scaling"]


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of: {', '.join(PARTS)}")
    parser.add_argument("--subject", type=Path, default=CHECKOUT / "target/release/cmk-eval")
    parser.add_argument("--runs", type=int, default=5, help="pairs of runs to take the median of")
    parser.add_argument(
        "--project",
        type=Path,
        action="append",
        default=[],
        help="for `projects`: a copy of a real project, such as curl or abseil-cpp",
    )
    args = parser.parse_args()
    if unknown := set(args.parts) - set(PARTS):
        parser.error(f"there is no part named {unknown.pop()}")
    if not args.subject.exists():
        parser.error(f"{args.subject} does not exist; run cargo build --release")
    if shutil.which("time") is None:
        parser.error("peak memory needs GNU time; install the package `time`")

    with Bench.open(args.subject.resolve(), args.runs) as bench:
        for part in args.parts or PARTS:
            if part == "scaling":
                scaling.run(bench)
            else:
                bench.table(part, workloads.of(part, bench, args.project))
    return 0


if __name__ == "__main__":
    sys.exit(main())
