"""Compares cmk-eval with CMake for Windows, under Wine. Start it with `tools/windows test`."""

import argparse
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import flags
import projects
import upstream
from tools import CACHE, HERE, Verdict, fresh, report
from wine import WineTools, WithPackages, on_drive

CHECKOUT = HERE.parent.parent
UPSTREAM = """cmake_host_system_information find_dependency find_file find_library find_package
    find_package-CPS find_path find_program"""
UPSTREAM_PASS_MARK = 95

ZLIB_PROGRAM = """#include <stdio.h>
#include <zlib.h>
int main(void) { return printf("%lx", crc32(0, (const Bytef *)"cmk", 3)) < 0; }
"""
CRC_OF_CMK = "bfe30151"

CHILD_SECONDS = 8
EFFECTS = {
    "parent.cmake": 'execute_process(COMMAND cmd /c "${CMAKE_COMMAND}" -P child.cmake)',
    "child.cmake": f"""
        file(TOUCH started)
        execute_process(COMMAND ${{CMAKE_COMMAND}} -E sleep {CHILD_SECONDS})
        file(TOUCH survived)
    """,
    "CMakeLists.txt": """
        cmake_minimum_required(VERSION 3.25)
        project(Effects NONE)
        set(CMAKE_EXPORT_PACKAGE_REGISTRY ON)
        export(PACKAGE CmkEffects)
    """,
}

REGISTRY_SECTION = re.compile(r"^--- registry(32|64|) (.*)\n((?:(?!--- ).*\n)*)", re.MULTILINE)
# Takes the place of a case's first line of code, which is a comment, so that no line moves.
FIRST_LINE = re.compile(r"^(--- (?:script|call)\n)#.*", re.MULTILINE)


def replay(tools: WineTools, command: list[str], suite: Path) -> dict[str, list[str]]:
    home = fresh(CACHE / "work" / f"windows-{suite.name}")
    settings = {
        "COMPARE_COMMAND": ";".join(map(on_drive, command)),
        "RunCMake_GENERATOR": "Ninja",
        "RunCMake_MAKE_PROGRAM": str(tools.ninja),
    }
    return upstream.drive(tools, suite, home, settings)


def run_zlib_program(tools: WineTools) -> list[Verdict]:
    """Builds a program in cmd.exe with the printed flags, from a prefix that needs quoting."""
    home = fresh(CACHE / "work" / "windows-zlib")
    prefix = home / "Program Files (x86)" / "z & lib"
    for name in ("include/zlib.h", "include/zconf.h", "lib/z.lib"):
        (prefix / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(tools.packages / name, prefix / name)
    shutil.copy(tools.packages / "bin" / "zlib.dll", home)
    (home / "main.c").write_text(ZLIB_PROGRAM)

    query = ["find", "ZLIB", "--language", "C", "--cflags", "--libs", f"-DZLIB_ROOT={prefix}"]
    _, line, errors = tools.run([tools.subject[0], *query], home)
    (home / "build.bat").write_text(f"@gcc main.c -o main.exe {line.strip()} && main.exe\r\n")
    _, output, more_errors = tools.run(["cmd", "/c", "build.bat"], home)
    faults = [] if output == CRC_OF_CMK else [line, output, errors, more_errors]
    return [Verdict("a program that uses zlib", faults)]


def run_effects(tools: WineTools) -> list[Verdict]:
    home = fresh(CACHE / "work" / "windows-effects")
    for name, text in EFFECTS.items():
        (home / name).write_text(text)

    def ends_grandchild(ending: signal.Signals, status: int) -> bool:
        for name in ("started", "survived"):
            (home / name).unlink(missing_ok=True)
        command = ["wine", tools.subject[0], "-P", "parent.cmake"]
        environment, silent = tools.environment(home), subprocess.DEVNULL
        parent = subprocess.Popen(command, cwd=home, env=environment, stdin=silent, stderr=silent)
        with parent:
            while parent.poll() is None and not (home / "started").exists():
                time.sleep(0.1)
            parent.send_signal(ending)
        time.sleep(CHILD_SECONDS + 2)
        has_ended = (home / "started").exists() and not (home / "survived").exists()
        return has_ended and parent.returncode == status

    def writes_registry(*options: str) -> bool:
        tools.run([tools.subject[0], *options, "."], home)
        key = r"HKCU\Software\Kitware\CMake\Packages\CmkEffects"
        return tools.run(["reg", "delete", key, "/f"], home)[0] == 0

    results = {
        "a grandchild ends on Ctrl-C": ends_grandchild(signal.SIGINT, 130),
        "a grandchild ends when cmk-eval is killed": ends_grandchild(signal.SIGKILL, -9),
        "the registry is not written": not writes_registry(),
        "--allow-writes writes the registry": writes_registry("--allow-writes"),
    }
    return [Verdict(name, [] if holds else ["it is not so"]) for name, holds in results.items()]


def run_cases(tools: WineTools, arguments: list[str]) -> list[Verdict]:
    command = [tools.subject[0], "test", "--format", "json", "--timeout", "240", *arguments]
    _, output, errors = tools.run(command, CHECKOUT)
    if not output:
        return [Verdict("cmk-eval test", [errors])]
    cases = json.loads(output)["cases"]
    judged = [case for case in cases if case["status"] != "skipped"]
    if len(judged) < len(cases):
        print(f"{len(cases) - len(judged)} cases are skipped")
    faults = (case.get("differences") or case.get("error") for case in judged)
    return [
        Verdict(case["file"], [str(fault)] if fault else [])
        for case, fault in zip(judged, faults, strict=True)
    ]


def registry_commands(view: str, key: str, body: str) -> str:
    """The calls of reg.exe that make what a case's section describes."""
    calls = []
    for bits in [view] if view else ["32", "64"]:
        start = f"execute_process(OUTPUT_QUIET COMMAND reg add [=[{key}]=] /f /reg:{bits}"
        for line in filter(None, body.splitlines()):
            left, _, text = (part.strip() for part in line.partition("="))
            name, _, kind = left.partition(":")
            text = text.replace(";", r"\0") if kind == "REG_MULTI_SZ" else text
            value = "/ve" if name == "(default)" else f"/v [=[{name}]=]"
            calls.append(f"{start} {value} /t {kind or 'REG_SZ'} /d [=[{text}]=])\n")
    return "".join(calls)


def run_registry_cases_in_cmake(tools: WineTools) -> list[Verdict]:
    """A real CMake cannot see a described registry, so copies of the cases fill in Wine's."""
    folder = fresh(CACHE / "work" / "windows-registry")
    verdicts = []
    for case in sorted((CHECKOUT / "testdata" / "registry").glob("*.case")):
        text = case.read_text()
        sections = REGISTRY_SECTION.findall(text)
        text = FIRST_LINE.sub(r"\1include(registry.cmake)", REGISTRY_SECTION.sub("", text))
        text += "--- file registry.cmake\n"
        text += "".join(registry_commands(*section) for section in sections)
        (folder / case.name).write_text(text)
        verdicts += run_cases(tools, ["--against", str(tools.cmake), str(folder / case.name)])
        for _, key, _ in sections:
            for bits in ("32", "64"):
                tools.run(["reg", "delete", key, "/f", f"/reg:{bits}"], folder)
    return verdicts


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tools/windows test", description=__doc__)
    suites = ["packages", "flags", "cases", "oracle", "effects", "upstream", "modules", "projects"]
    parser.add_argument("suite", nargs="?", choices=suites, help="default: the first six")
    parser.add_argument("names", nargs="*", help="only these packages, targets, files or suites")
    parser.add_argument("--parts", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--program", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument(
        "--cmake-source",
        type=Path,
        default=os.environ.get("CMAKE_SOURCE"),
        help="upstream: a checkout of CMake at v4.2.3 (default: $CMAKE_SOURCE)",
    )
    parser.add_argument("--embedded", action="store_true", help="use the embedded modules")
    parser.add_argument("-v", "--verbose", action="store_true", help="show every difference")
    args = parser.parse_intermixed_args()
    if args.suite == "upstream" and args.cmake_source is None:
        parser.error("upstream needs --cmake-source")
    args.suites = [args.suite] if args.suite else suites[:6]
    return args


def main() -> int:
    args = parse_arguments()
    cmake = args.parts / "wheels" / "cmake" / "data" / "bin" / "cmake.exe"
    subject = [str(args.program), "--like-cmake"]
    tools = WineTools(cmake, subject, args.embedded, args.parts)
    with_packages = WithPackages(cmake, subject, args.embedded, args.parts)
    names: list[str] = args.names
    cases = names or ["testdata"]

    def run_upstream() -> list[Verdict]:
        folder = args.cmake_source.resolve() / "Tests" / "RunCMake"
        suites = (folder / name for name in names or UPSTREAM.split())
        return [it for suite in suites for it in upstream.run_suite(tools, suite, replay)]

    work: dict[str, Callable[[], list[Verdict]]] = {
        "packages": lambda: projects.run_packages(
            with_packages, HERE / "windows-packages.txt", names
        ),
        "flags": lambda: (
            flags.run(with_packages, HERE / "windows-targets.txt", names) + run_zlib_program(tools)
        ),
        "cases": lambda: run_cases(tools, cases),
        "oracle": lambda: (
            run_cases(tools, ["--against", str(cmake), *cases]) + run_registry_cases_in_cmake(tools)
        ),
        "effects": lambda: run_effects(tools),
        "upstream": run_upstream,
        "modules": lambda: projects.run_modules(with_packages, names),
        "projects": lambda: projects.run_folders(
            with_packages, [Path(name) for name in names] or sorted((HERE / "cases").iterdir())
        ),
    }
    has_failed = False
    for suite in args.suites:
        print(f"== {suite}", flush=True)
        if suite == "upstream" and args.cmake_source is None:
            print("not run: set CMAKE_SOURCE to a checkout of CMake at v4.2.3")
            continue
        pass_mark = UPSTREAM_PASS_MARK if suite == "upstream" else 100
        has_failed |= report(work[suite](), args.verbose) < pass_mark
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
