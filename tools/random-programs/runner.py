"""Runs one program on both sides, and reduces what they print to what must agree."""

import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from language import Files

PROGRESS = re.compile(r"-- (Configuring|Generating|Build files)")
HEADER = re.compile(r"CMake (Deprecation )?(Error|Warning).* (at|in) .*:$")
CALLER = re.compile(r"  \S+:\d+ \(\w+\)$")
POLICY = re.compile(r"Policy (CMP\d{4}) is not set")


def transcript(done: subprocess.CompletedProcess[str]) -> list[str]:
    """Exit status, printed text, and each diagnostic's kind, place, policy and callers."""
    lines = [f"exit status {done.returncode}"]
    lines += [line for line in done.stdout.splitlines() if not PROGRESS.match(line)]
    for line in done.stderr.splitlines():
        if HEADER.match(line) or CALLER.match(line):
            lines.append(line)
        elif policy := POLICY.search(line):
            lines.append(policy[1])
    return lines


@dataclass(frozen=True)
class Engines:
    cmake: tuple[str, ...]
    subject: tuple[str, ...]

    @staticmethod
    def of(cmake: Path, subject: Path) -> "Engines":
        """The subject gets the reference's own modules."""
        cmake = cmake.resolve()
        asked = subprocess.run(
            [cmake, "-P", "/dev/stdin"],
            input="message(${CMAKE_ROOT})",
            text=True,
            capture_output=True,
            check=True,
        )
        options = ("--like-cmake", "--cmake-root", asked.stderr.strip())
        return Engines((str(cmake),), (str(subject.resolve()), *options))

    def transcripts(self, program: Files) -> tuple[list[str], list[str]]:
        with tempfile.TemporaryDirectory(prefix="cmk-random-") as name:
            folder = Path(name).resolve()
            for file, lines in program.items():
                path = folder / "source" / file
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text("\n".join(lines) + "\n")
            is_script = "main.cmake" in program
            arguments = ["-P", "main.cmake"] if is_script else ["-S", ".", "-B", "../build"]

            def run(command: tuple[str, ...]) -> list[str]:
                shutil.rmtree(folder / "build", ignore_errors=True)
                done = subprocess.run(
                    [*command, *arguments],
                    cwd=folder / "source",
                    env={"PATH": "/usr/bin:/bin", "HOME": name},
                    capture_output=True,
                    text=True,
                    timeout=60,
                    check=False,
                )
                return [line.replace(f"{folder}/source/", "") for line in transcript(done)]

            return run(self.cmake), run(self.subject)

    def differ(self, program: Files) -> bool:
        expected, actual = self.transcripts(program)
        return expected != actual
