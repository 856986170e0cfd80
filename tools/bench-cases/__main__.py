"""Times `cmk-eval test` on many cases of real Find modules, alone and through `--against`."""

import argparse
import itertools
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
CMAKE = CHECKOUT / "target/test-deps/cmake/data"


def lay_out(folder: Path, count: int) -> None:
    """Repeats the cases of testdata/standard. Nothing is kept from one case to the next."""
    cases = sorted((CHECKOUT / "testdata/standard").rglob("*.case"))
    for number, case in zip(range(count), itertools.cycle(cases)):
        shutil.copy(case, folder / f"{number}-{case.parent.name}-{case.name}")


def seconds(command: list[str], count: int) -> float:
    start = time.perf_counter()
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if f"{count} passed, 0 failed" not in result.stdout:
        sys.exit(f"{' '.join(command)} failed:\n{result.stdout}{result.stderr}")
    return time.perf_counter() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--subject", type=Path, default=CHECKOUT / "target/release/cmk-eval")
    parser.add_argument("--cmake", type=Path, default=CMAKE / "bin/cmake")
    parser.add_argument("--cmake-root", type=Path, default=CMAKE / "share/cmake-4.2")
    parser.add_argument("--cases", type=int, default=1000)
    parser.add_argument("--pairs", type=int, default=3, help="the median ratio counts")
    parser.add_argument("--jobs", type=int, default=1, help="the same for both sides")
    parser.add_argument("--at-least", type=float, default=10, help="the ratio that passes")
    options = parser.parse_args()
    for program in (options.subject, options.cmake):
        if not program.is_file():
            parser.error(f"{program} is missing; run `cargo build --release` and tools/test-deps")

    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        lay_out(Path(folder), options.cases)
        test = [str(options.subject), "test", folder, f"--jobs={options.jobs}"]
        for _ in range(options.pairs):
            own = seconds([*test, f"--cmake-root={options.cmake_root}"], options.cases)
            real = seconds([*test, f"--against={options.cmake}"], options.cases)
            ratios.append(real / own)
            print(f"{options.cases} cases: {own:.2f} s, and {real:.2f} s through CMake")
    ratio = statistics.median(ratios)
    print(f"{ratio:.1f} times as fast")
    return 0 if ratio >= options.at_least else 1


if __name__ == "__main__":
    sys.exit(main())
