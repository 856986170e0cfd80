"""Makes a program smaller while it still shows a difference."""

from collections.abc import Callable

from language import Files

TOP_FILES = ("CMakeLists.txt", "main.cmake")
CLOSERS = ("end", "else", "cmake_policy(POP)")
KEPT = (*CLOSERS, "cmake_minimum_required", "project")


def indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def extent(lines: list[str], start: int) -> int:
    """The index after the command at `start`, or after the block that it opens."""
    end = start + 1
    while end < len(lines) and (
        indent(lines[end]) > indent(lines[start])
        or (indent(lines[end]) == indent(lines[start]) and lines[end].lstrip().startswith(CLOSERS))
    ):
        end += 1
    return end


def shrink(program: Files, differs: Callable[[Files], bool]) -> Files:
    for name in sorted(program, key=lambda name: name not in TOP_FILES):
        without = {other: lines for other, lines in program.items() if other != name}
        if name not in TOP_FILES and differs(without):
            program = without
            continue
        index = 0
        while index < len(lines := program[name]):
            smaller = program | {name: lines[:index] + lines[extent(lines, index) :]}
            if not lines[index].lstrip().startswith(KEPT) and differs(smaller):
                program = smaller
            else:
                index += 1
    return program
