"""The work that both sides do."""

from pathlib import Path

from measure import CHECKOUT, Bench, Pair

PACKAGES = [
    "fmt",
    "ZLIB",
    "absl",
    "spdlog",
    "gRPC CONFIG",
    "Boost CONFIG COMPONENTS filesystem program_options regex thread",
    "Qt6 COMPONENTS Widgets Network",
]


def consumer(bench: Bench, call: str) -> list[str]:
    source = bench.fresh(f"source-{call.split()[0]}")
    (source / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.25)\n"
        f"project(Consumer C CXX)\nfind_package({call} REQUIRED)\n"
    )
    return ["-S", str(source), "-B", "build"]


def of(part: str, bench: Bench, projects: list[Path]) -> list[Pair]:
    if part == "scripts":
        scripts = sorted((CHECKOUT / "tools/compare/bench").glob("*.cmake"))
        return [bench.like_cmake(path.stem, ["-DSIZE=10", "-P", str(path)]) for path in scripts]
    if part == "flags":
        words = ["fmt", "--cflags", "--libs"]
        return [Pair("pkg-config", ["pkg-config", *words], [bench.subject, "find", *words], True)]
    if part == "projects":
        return [
            bench.like_cmake(
                f"{path.name} {'repeat' if warm else 'first'}",
                ["-S", str(path.resolve()), "-B", "build"],
                warm,
            )
            for path in projects
            for warm in (False, True)
        ]
    return [
        bench.like_cmake(call.split()[0], consumer(bench, call), keeps_state=part == "repeat")
        for call in PACKAGES
    ]
