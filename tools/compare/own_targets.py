"""Compares what `cmk-eval --targets` builds each target with, and CMake's file API."""

import hashlib
import json
import os
import shlex
from pathlib import Path
from typing import Any

from projects import own_arguments
from tools import CACHE, Tools, Verdict, fresh, in_parallel

# For each target, the words for compiling and those for linking.
Words = dict[str, tuple[list[str], list[str]]]

# Flags whose folder CMake may give as a word of its own.
INCLUDE_FLAGS = ("-isystem", "-iframework", "-imsvc", "-external:I")


def fragment_words(fragments: list[dict[str, str]]) -> list[str]:
    return [word for entry in fragments for word in shlex.split(entry["fragment"])]


def compile_words(target: dict[str, Any]) -> list[str]:
    """Those of the target's main language, from the sources that add the least of their own."""
    groups: dict[str, list[str]] = {}
    for group in target["compileGroups"]:
        words = [
            *(f"-I{entry['path']}" for entry in group.get("includes", [])),
            *(f"-F{Path(entry['path']).parent}" for entry in group.get("frameworks", [])),
            *(f"-D{entry['define']}" for entry in group.get("defines", [])),
            *fragment_words(group.get("compileCommandFragments", [])),
        ]
        groups[group["language"]] = min(words, groups.get(group["language"], words), key=len)
    return groups.get("CXX", groups.get("C", groups[max(groups)]))


def link_words(target: dict[str, Any], folder: Path) -> list[str]:
    """CMake names the project's own files from the folder where the link runs."""

    def full(word: str) -> str:
        is_file = "." in word and not word.startswith("-")
        return os.path.normpath(folder / word) if is_file else word

    fragments = target.get("link", {}).get("commandFragments", [])
    return [full(word) for word in fragment_words(fragments)]


def cmake_words(tools: Tools, arguments: list[str], home: Path) -> Words | None:
    build = home / "build"
    api = build / ".cmake" / "api" / "v1"
    (fresh(api / "query") / "codemodel-v2").touch()
    if tools.run([*tools.reference, *arguments], home)[0] != 0:
        return None
    model = json.loads(next(api.glob("reply/codemodel-v2-*.json")).read_text())
    is_ninja = (build / "build.ninja").exists()
    words = {}
    for entry in model["configurations"][0]["targets"]:
        target = json.loads((api / "reply" / entry["jsonFile"]).read_text())
        if "compileGroups" in target:
            folder = build if is_ninja else build / target["paths"]["build"]
            words[target["name"]] = (compile_words(target), link_words(target, folder))
    return words


def significant(words: list[str]) -> set[str]:
    """Leaves out order, the kinds of include folder, and the room kept in a run-time path."""
    joined = "\0".join(words)
    for flag in INCLUDE_FLAGS:
        joined = joined.replace(f"{flag}\0", "-I").replace(flag, "-I")
    kept: set[str] = set()
    for word in joined.split("\0"):
        if word.endswith(".lib"):  # Either a file or a name to search for.
            kept.add(Path(word).name)
            continue
        flag, _, folders = word.rpartition(",")
        is_path = flag in ("-Wl,-rpath", "-Wl,-rpath-link")
        kept.update([f"{flag},{it}" for it in folders.split(":") if it] if is_path else [word])
    return kept - {""}


def compare(tools: Tools, source: Path) -> Verdict:
    home = fresh(CACHE / "work" / hashlib.sha256(b"targets" + bytes(source)).hexdigest()[:12])
    arguments = ["-S", str(source), "-B", str(home / "build"), *own_arguments(source)]
    newest = max(path.lstat().st_mtime for path in source.rglob("*"))
    key = f"targets {source} {newest}"
    expected = tools.remembered(key, lambda: cmake_words(tools, arguments, home))
    if not expected:
        return Verdict(source.name, [])

    command = [tools.subject[0], *arguments, "--allow-writes", "--targets", "--format", "json"]
    status, output, errors = tools.run(command, fresh(home))
    if status != 0:
        return Verdict(source.name, [f"exit status {status}", *errors.splitlines()[-5:]])
    targets = json.loads(output)["targets"]
    found = []
    for name, both in sorted(expected.items()):
        flags = targets.get(name, {}).get("to_build") or {}
        for key, words in zip(("cflags", "libs"), both, strict=True):
            theirs, ours = significant(words), significant(flags.get(key, []))
            found += [f"{name} {key}: missing {word}" for word in sorted(theirs - ours)]
            found += [f"{name} {key}: extra {word}" for word in sorted(ours - theirs)]
    return Verdict(source.name, found)


def run(tools: Tools, folders: list[Path]) -> list[Verdict]:
    return in_parallel(lambda source: compare(tools, source.resolve()), folders)
