"""Writes the expectations in testdata/usage from a real CMake: bless_usage.py CMAKE"""

import json
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

DATA = Path(__file__).resolve().parent.parent / "testdata" / "usage"


def words(model: dict[str, Any]) -> list[str]:
    group = model["compileGroups"][0]
    result = [f"-D{entry['define']}" for entry in group.get("defines", [])]
    for entry in group.get("includes", []):
        if entry["path"] != "/usr/include":  # The file API has it, and the command line does not.
            result += ["-isystem", entry["path"]] if "isSystem" in entry else [f"-I{entry['path']}"]
    fragments = group.get("compileCommandFragments", []) + model["link"].get("commandFragments", [])
    return result + [word for entry in fragments for word in shlex.split(entry["fragment"])]


def main(cmake: str, scratch: Path) -> None:
    subprocess.run([cmake, "-S", DATA / "expressions", "-B", scratch / "expressions"], check=True)
    generated = (scratch / "expressions" / "output.txt").read_text()
    (DATA / "expressions" / "expected.txt").write_text(generated)

    api = scratch / "flags" / ".cmake" / "api" / "v1"
    (api / "query").mkdir(parents=True)
    (api / "query" / "codemodel-v2").touch()
    subprocess.run([cmake, "-S", DATA / "flags", "-B", scratch / "flags"], check=True)
    models = (json.loads(file.read_text()) for file in api.glob("reply/target-*.json"))
    programs = (model for model in models if model["type"] == "EXECUTABLE")
    lines = sorted(f"{model['name']}: {' '.join(words(model))}\n" for model in programs)
    (DATA / "flags" / "expected.txt").write_text("".join(lines))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], Path(folder))
