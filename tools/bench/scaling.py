"""How cmk-eval's time and memory grow when one dimension of the work grows tenfold."""

import statistics
from collections.abc import Callable
from pathlib import Path

from measure import Bench

PREAMBLE = "cmake_minimum_required(VERSION 3.25)\nproject(Scaling NONE)\n"


def list_length(size: int, _: Path) -> str:
    return f"""foreach(i RANGE {size})
  list(APPEND items "/some/folder/item-${{i}}")
endforeach()
list(REMOVE_DUPLICATES items)
list(SORT items)
list(TRANSFORM items PREPEND -I)
foreach(item IN LISTS items)
  string(APPEND text "${{item}} ")
endforeach()
"""


def variables(size: int, _: Path) -> str:
    return f"""function(define name)
  set(${{name}} value PARENT_SCOPE)
endfunction()
foreach(i RANGE {size})
  define(variable_${{i}})
endforeach()
"""


def targets(size: int, _: Path) -> str:
    return f"""add_library(t INTERFACE IMPORTED)
set(previous t)
foreach(i RANGE {size})
  add_library(t${{i}} INTERFACE IMPORTED)
  target_link_libraries(t${{i}} INTERFACE ${{previous}})
  set(previous t${{i}})
endforeach()
"""


def prefixes(size: int, source: Path) -> str:
    for index in range(size + 1):
        (source / f"p{index}/lib/cmake").mkdir(parents=True)
    (source / f"p{size}/LastConfig.cmake").touch()
    return f"""foreach(i RANGE {size})
  list(APPEND CMAKE_PREFIX_PATH ${{CMAKE_SOURCE_DIR}}/p${{i}})
endforeach()
find_package(Last REQUIRED)
"""


def dependencies(size: int, source: Path) -> str:
    for index in range(size + 1):
        folder = source / f"share/P{index}x"
        folder.mkdir(parents=True)
        needs = f"find_dependency(P{index + 1}x)\n" if index < size else ""
        (folder / f"P{index}xConfig.cmake").write_text(
            f"include(CMakeFindDependencyMacro)\n{needs}"
        )
    return """set(CMAKE_MAXIMUM_RECURSION_DEPTH 100000)
set(CMAKE_PREFIX_PATH ${CMAKE_SOURCE_DIR})
find_package(P0x REQUIRED)
"""


DIMENSIONS: list[tuple[Callable[[int, Path], str], int]] = [
    (list_length, 50_000),
    (variables, 50_000),
    (targets, 10_000),
    (prefixes, 1_000),
    (dependencies, 200),
]


def cost(bench: Bench, write: Callable[[int, Path], str], size: int) -> tuple[float, float]:
    source = bench.fresh("source")
    (source / "CMakeLists.txt").write_text(PREAMBLE + write(size, source))
    command, home = [bench.subject, "--like-cmake", str(source)], "ours"
    seconds = statistics.median(
        bench.seconds(command, bench.fresh(home)) for _ in range(bench.runs)
    )
    return seconds * 1000, bench.mebibytes(command, bench.fresh(home))


def run(bench: Bench) -> None:
    for write, size in DIMENSIONS:
        (time, memory), (time_10, memory_10) = (cost(bench, write, n) for n in (size, size * 10))
        print(
            f"scaling  {write.__name__:12} {size:6} to {size * 10:6}:"
            f" {time:6.1f} to {time_10:7.1f} ms, {time_10 / time:4.1f}x"
            f"    {memory:5.1f} to {memory_10:6.1f} MiB, {memory_10 / memory:4.1f}x",
            flush=True,
        )
