"""Times whole processes, and prints ratios."""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
CMAKE_PREFIX = CHECKOUT / "target/test-deps/cmake/data"
CMAKE = str(CMAKE_PREFIX / "bin/cmake")


@dataclass(frozen=True)
class Pair:
    """The same work for the other tool and for cmk-eval."""

    name: str
    theirs: list[str]
    ours: list[str]
    keeps_state: bool = False


@dataclass(frozen=True)
class Bench:
    subject: str
    runs: int
    folder: Path

    @staticmethod
    @contextmanager
    def open(subject: Path, runs: int) -> Iterator["Bench"]:
        subprocess.run([CHECKOUT / "tools/test-deps"], check=True)
        with tempfile.TemporaryDirectory() as folder:
            yield Bench(str(subject), runs, Path(folder))

    def like_cmake(self, name: str, arguments: list[str], keeps_state: bool = False) -> Pair:
        ours = [self.subject, "--like-cmake", *arguments]
        return Pair(name, [CMAKE, *arguments], ours, keeps_state)

    def fresh(self, name: str) -> Path:
        folder = self.folder / name
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        return folder

    def seconds(self, command: list[str], home: Path) -> float:
        environment = {
            "PATH": "/usr/local/bin:/usr/bin:/bin",
            "HOME": str(home),
            "CMK_CMAKE_ROOT": str(CMAKE_PREFIX / "share/cmake-4.2"),
        }
        start = time.perf_counter()
        done = subprocess.run(command, cwd=home, env=environment, capture_output=True, check=False)
        elapsed = time.perf_counter() - start
        if done.returncode != 0:
            sys.exit(f"{' '.join(command)} failed, so times mean nothing\n{done.stderr.decode()}")
        return elapsed

    def mebibytes(self, command: list[str], home: Path) -> float:
        """The peak of the process or of any child, such as a compiler."""
        report = self.folder / "memory"
        self.seconds(["time", "--format=%M", f"--output={report}", *command], home)
        return int(report.read_text()) / 1024

    def table(self, title: str, pairs: list[Pair]) -> None:
        ratios = [self.row(title, pair) for pair in pairs]
        if ratios:
            print(f"{title}: geometric mean {statistics.geometric_mean(ratios):.2f}x\n", flush=True)

    def row(self, title: str, pair: Pair) -> float:
        commands = {"theirs": pair.theirs, "ours": pair.ours}
        homes = {side: self.fresh(side) for side in commands}

        def home(side: str) -> Path:
            return homes[side] if pair.keeps_state else self.fresh(side)

        rounds = [
            [self.seconds(command, home(side)) for side, command in commands.items()]
            for _ in range(self.runs + 1)
        ][1:]
        theirs, ours = (statistics.median(times) * 1000 for times in zip(*rounds, strict=True))
        ratio = statistics.median(first / second for first, second in rounds)
        peaks = [self.mebibytes(command, home(side)) for side, command in commands.items()]
        print(
            f"{title:8} {pair.name:12} {theirs:9.1f} ms / {ours:8.1f} ms = {ratio:5.2f}x"
            f"    {peaks[0]:6.1f} MiB / {peaks[1]:6.1f} MiB",
            flush=True,
        )
        return ratio
