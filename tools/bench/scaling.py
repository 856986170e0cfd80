"""How cmk-eval's time and memory grow when one dimension of the work grows tenfold."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass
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


def warnings(size: int, _: Path) -> str:
    return "".join(f'message(WARNING "number {index}")\n' for index in range(size))


def plain_names(size: int, source: Path) -> str:
    names = " ".join(f"name{index}" for index in range(size))
    (source / "WideConfig.cmake").write_text(
        "add_library(Wide::Wide INTERFACE IMPORTED)\n"
        f"target_link_libraries(Wide::Wide INTERFACE {names})\n"
    )
    return ""


def own_targets(size: int, source: Path) -> str:
    (source / "a.c").touch()
    return f"""enable_language(C)
add_library(t STATIC a.c)
set(previous t)
foreach(i RANGE {size})
  add_library(t${{i}} STATIC a.c)
  target_link_libraries(t${{i}} PUBLIC ${{previous}})
  set(previous t${{i}})
endforeach()
"""


def directories(size: int, source: Path) -> str:
    for index in range(size + 1):
        (source / f"d{index}").mkdir()
        (source / f"d{index}/CMakeLists.txt").write_text(f"set(from_{index} 1 PARENT_SCOPE)\n")
    return f"""foreach(i RANGE {size})
  add_library(i${{i}} INTERFACE IMPORTED)
  add_subdirectory(d${{i}})
endforeach()
"""


def why_writes(size: int, _: Path) -> str:
    return f"foreach(i RANGE {size})\n  set(v ${{i}})\nendforeach()\n"


def file_size(size: int, source: Path) -> str:
    with (source / "big").open("wb") as file:
        file.truncate(size << 20)
    return """file(READ big start LIMIT 4)
file(STRINGS big lines LIMIT_INPUT 100)
file(MD5 ${CMAKE_SOURCE_DIR}/big sum)
file(COPY_FILE big ${CMAKE_BINARY_DIR}/copy)
"""


@dataclass(frozen=True)
class Dimension:
    """Writes a project of some size, and says how cmk-eval is run on it."""

    write: Callable[[int, Path], str]
    size: int
    arguments: tuple[str, ...] = ("--like-cmake", "{source}")


DIMENSIONS = [
    Dimension(list_length, 50_000),
    Dimension(variables, 50_000),
    Dimension(targets, 10_000),
    Dimension(prefixes, 1_000),
    Dimension(dependencies, 200),
    Dimension(warnings, 500, ("{source}",)),
    Dimension(why_writes, 10_000, ("why", "v", "{source}")),
    Dimension(plain_names, 500, ("find", "Wide", "--libs", "-DWide_DIR={source}")),
    Dimension(own_targets, 200),
    Dimension(directories, 500),
    Dimension(file_size, 60),
]


def cost(bench: Bench, dimension: Dimension, size: int) -> tuple[float, float]:
    source = bench.fresh("source")
    (source / "CMakeLists.txt").write_text(PREAMBLE + dimension.write(size, source))
    command = [bench.subject, *(word.format(source=source) for word in dimension.arguments)]
    seconds = statistics.median(
        bench.seconds(command, bench.fresh("ours")) for _ in range(bench.runs)
    )
    return seconds * 1000, bench.mebibytes(command, bench.fresh("ours"))


def run(bench: Bench) -> None:
    for dimension in DIMENSIONS:
        write, size = dimension.write, dimension.size
        time, memory = cost(bench, dimension, size)
        time_10, memory_10 = cost(bench, dimension, size * 10)
        print(
            f"scaling  {write.__name__:12} {size:6} to {size * 10:6}:"
            f" {time:6.1f} to {time_10:7.1f} ms, {time_10 / time:4.1f}x"
            f"    {memory:5.1f} to {memory_10:6.1f} MiB, {memory_10 / memory:4.1f}x",
            flush=True,
        )
