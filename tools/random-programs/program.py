"""One whole program from a seed: a script or a project, with or without packages."""

from random import Random

from language import VERSIONS, Context, Files, Writer
from packages import PREFIXES, Packages


def generate(seed: int) -> Files:
    random = Random(seed)
    writer = Writer(random, is_script=random.random() < 0.4)
    lines = [f"cmake_minimum_required(VERSION {writer.pick(*VERSIONS)})"]
    lines += [] if writer.is_script else ["project(Random NONE)"]
    lines.append('set(top "${CMAKE_CURRENT_LIST_DIR}")')
    if random.random() < 0.6:
        Packages(writer).install()
        prefixes = " ".join(f"${{top}}/{prefix}" for prefix in random.sample(PREFIXES, 3))
        lines += [f"set(CMAKE_PREFIX_PATH {prefixes})", "set(CMAKE_MODULE_PATH ${top}/modules)"]
    for _ in range(3):
        lines += writer.body(Context(), 6)
    return {"main.cmake" if writer.is_script else "CMakeLists.txt": lines} | writer.files
