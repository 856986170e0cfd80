"""Compares what `cmk-eval --stage` writes with a real build and install of the same project.

Real CMake loads every Config package from both trees. The targets, all their properties and the
lists of installed files must agree.

    python3 tools/compare_stage.py --cmake CMAKE --work DIR PROJECT... [-DNAME=VALUE...]
"""

import argparse
import re
import shutil
import subprocess
import sys
from pathlib import Path

SETTINGS = [
    "-DCMAKE_BUILD_TYPE=Release",
    "-DCMAKE_C_FLAGS_RELEASE=-O0",
    "-DCMAKE_CXX_FLAGS_RELEASE=-O0",
    "-DBUILD_TESTING=OFF",
]
CONFIG_FILE = re.compile(r"(.+?)(Config|-config)\.cmake")

CONSUMER = """cmake_minimum_required(VERSION 3.25)
project(Consumer C CXX)
foreach(package IN LISTS packages)
  find_package(${package} REQUIRED CONFIG PATHS "${prefix}" NO_DEFAULT_PATH)
  string(APPEND text "${package} version = ${${package}_VERSION}\\n")
endforeach()
get_property(targets DIRECTORY PROPERTY IMPORTED_TARGETS)
foreach(target IN LISTS targets)
  foreach(property IN LISTS properties)
    get_property(is_set TARGET ${target} PROPERTY ${property} SET)
    if(is_set)
      get_property(value TARGET ${target} PROPERTY ${property})
      string(APPEND text "${target} ${property} = ${value}\\n")
    endif()
  endforeach()
endforeach()
file(WRITE "${CMAKE_BINARY_DIR}/seen" "${text}")
"""


def run(*command: str | Path) -> str:
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{result.stdout}{result.stderr}")
    return result.stdout


def files(prefix: Path) -> set[str]:
    def describe(path: Path) -> str:
        link = f" -> {path.readlink()}" if path.is_symlink() else ""
        return f"file {path.relative_to(prefix)}{link}"

    found = (path for path in prefix.rglob("*") if path.name != ".cmk-stage")
    return {describe(path) for path in found}


def property_names(cmake: str, prefixes: list[Path]) -> list[str]:
    """Those that CMake documents, and any word in capitals that a package file has."""
    names = set(run(cmake, "--help-property-list").replace("<CONFIG>", "RELEASE").splitlines())
    for file in (file for prefix in prefixes for file in prefix.rglob("*.cmake")):
        names.update(re.findall(r"\b[A-Z][A-Z0-9_]+\b", file.read_text(errors="replace")))
    names -= {"PROPERTY", "SET", "DEFINED", "BRIEF_DOCS", "FULL_DOCS"}  # get_property's own words
    return sorted(name for name in names if re.fullmatch(r"\w+", name))


def targets(cmake: str, home: Path, prefix: Path, properties: list[str]) -> set[str]:
    matches = (CONFIG_FILE.fullmatch(file.name) for file in prefix.rglob("*.cmake"))
    packages = sorted(match[1] for match in matches if match)
    consumer = home / "consumer"
    shutil.rmtree(consumer, ignore_errors=True)
    consumer.mkdir()
    (consumer / "CMakeLists.txt").write_text(CONSUMER)
    values = {"prefix": prefix, "packages": ";".join(packages), "properties": ";".join(properties)}
    run(cmake, "-S", consumer, "-B", consumer, *(f"-D{key}={it}" for key, it in values.items()))
    return set((consumer / "seen").read_text().replace(str(prefix), "<prefix>").splitlines())


def compare(options: argparse.Namespace, project: Path) -> bool:
    """Keeps the real build in the work folder, so that a second comparison is quick."""
    home = options.work.resolve() / project.name
    source, real, staged = home / "source", home / "installed", home / "staged"
    settings = [*SETTINGS, *(f"-D{definition}" for definition in options.definitions)]
    if not source.exists():
        shutil.copytree(project, source, symlinks=True)
    run(options.subject, source, "--stage", staged, *settings)
    if not real.exists():
        build = home / "build"
        run(options.cmake, "-S", source, "-B", build, f"--install-prefix={real}", *settings)
        run(options.cmake, "--build", build, "--target", "install")

    properties = property_names(options.cmake, [real, staged])
    expected, actual = (
        files(prefix) | targets(options.cmake, home, prefix, properties)
        for prefix in (real, staged)
    )
    for side, lines in (("only real", expected - actual), ("only staged", actual - expected)):
        for line in sorted(lines):
            print(f"  {side}: {line}")
    count = sum(" TYPE = " in line for line in expected)
    verdict = "agrees" if expected == actual else "DIFFERS"
    print(f"{project.name}: {verdict}; {count} targets, {len(files(real))} files and folders")
    return expected == actual


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("projects", nargs="+", type=Path, metavar="PROJECT")
    parser.add_argument("--work", type=Path, required=True, help="where copies and builds are kept")
    parser.add_argument("--cmake", default="cmake")
    parser.add_argument("--subject", default="target/release/cmk-eval")
    parser.add_argument("-D", dest="definitions", action="append", default=[])
    options = parser.parse_args()
    results = [compare(options, project.resolve()) for project in options.projects]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
