"""Holds each error of `cmk-eval check` to real CMake: a consumer must break there too."""

import json
import shutil
import sys
from pathlib import Path
from typing import Any

from projects import own_arguments
from tools import CACHE, Tools, Verdict, fresh

# The folders under which Debian's packages have their Config files.
INSTALLED = ["/usr/lib", "/usr/share"]
MOVED = "/cmk-eval-moved/prefix"

OPENING = "cmake_minimum_required(VERSION 3.25)\nproject(Consumer C CXX)\n"
LINK_ALL = """
get_directory_property(imported IMPORTED_TARGETS)
add_executable(app main.cpp)
target_link_libraries(app PRIVATE ${imported})
"""
# The consumer has got a version that it cannot use.
REFUSE_IF_FOUND = """
if({package}_FOUND)
  message(FATAL_ERROR "found")
endif()
"""


def errors_of(tools: Tools, subject: Path, home: Path) -> list[tuple[str, dict[str, Any]]]:
    command = [tools.subject[0], "check", str(subject), "--format=json", *own_arguments(subject)]
    _, output, complaint = tools.run(command, home)
    if not output:
        sys.exit(f"{subject}: {complaint}")
    packages = json.loads(output)["subjects"]
    print(f"{subject}: {len(packages)} checked", flush=True)
    return [
        (package["package"], finding)
        for package in packages
        for finding in package["findings"]
        if finding["severity"] == "error"
    ]


def builds(tools: Tools, source: Path, home: Path, *arguments: str) -> bool:
    build = str(fresh(home / "build"))
    configure = [*tools.reference, "-S", str(source), "-B", build, *arguments]
    if tools.run(configure, home)[0] != 0:
        return False
    return tools.run([*tools.reference, "--build", build, "-j2"], home)[0] == 0


def install(tools: Tools, project: Path, home: Path) -> None:
    """Has real CMake build a project and install it to `home/prefix`."""
    prefix = f"-DCMAKE_INSTALL_PREFIX={fresh(home / 'prefix')}"
    if not builds(tools, project, home, prefix, *own_arguments(project)):
        sys.exit(f"{project} does not build")
    tools.run([*tools.reference, "--install", str(home / "build")], home)


def consumer_breaks(tools: Tools, package: str, finding: dict[str, Any], home: Path) -> bool:
    prefix, moved = home / "prefix", home / "moved"
    call = finding["call"].replace("<prefix>", str(prefix)).replace(MOVED, str(moved))
    if finding["rule"] == "relocatable":
        call += LINK_ALL
        shutil.move(prefix, moved)
    elif finding["rule"] == "version-honoured" and " 999999999" in call:
        call += REFUSE_IF_FOUND.format(package=package)

    source = fresh(home / "consumer")
    (source / "CMakeLists.txt").write_text(f"{OPENING}{call}\n")
    (source / "main.cpp").write_text("int main() {}\n")
    breaks = not builds(tools, source, home)
    if moved.exists():
        shutil.move(moved, prefix)
    return breaks


def run(tools: Tools, names: list[str]) -> list[Verdict]:
    verdicts = []
    for subject in (Path(name).resolve() for name in names or INSTALLED):
        home = fresh(CACHE / "work" / "errors")
        errors = errors_of(tools, subject, home)
        if errors and (subject / "CMakeLists.txt").exists():
            install(tools, subject, home)
        for package, finding in errors:
            breaks = consumer_breaks(tools, package, finding, home)
            differences = [] if breaks else [f"a consumer builds: {finding['message']}"]
            verdicts.append(Verdict(f"{package} {finding['rule']}", differences))
    return verdicts
