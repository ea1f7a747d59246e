#!/usr/bin/env python3
"""Hold the includes of src/ and sim/ to the layers in docs/architecture.md.

Usage: check_layers.py [ROOT]. It prints each include that breaks a rule, and then exits with 1.
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# A folder may include itself and those in earlier layers. Folders of one layer are independent.
LAYERS = {
    "src": ["include", "support", "model", "check lp", "bound", "schedule", "execute", "online"],
    "sim": ["common", "model", "input external engine", "study output", "sweep", "compare", "cli"],
}
SIMGRID_FOLDER = Path("sim/engine/simgrid")
INCLUDE = re.compile(r'^\s*#\s*include\s*(["<])([^">]+)')


@dataclass(frozen=True)
class Include:
    file: Path  # from the root, such as sim/cli/run.c
    line: int
    header: str
    is_system: bool


def find_includes(root: Path) -> Iterator[Include]:
    for tree in LAYERS:
        for path in sorted((root / tree).rglob("*.[ch]")):
            for line, text in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
                if found := INCLUDE.match(text):
                    yield Include(path.relative_to(root), line, found[2], found[1] == "<")


def layer_of(tree: str, folder: str) -> int | None:
    return next((i for i, names in enumerate(LAYERS[tree]) if folder in names.split()), None)


def system_fault(include: Include) -> str | None:
    if re.match("simgrid|xbt", include.header) and SIMGRID_FOLDER not in include.file.parents:
        return f"only {SIMGRID_FOLDER} may include SimGrid"
    if re.match("glib|jansson", include.header) and include.file.parts[0] == "src":
        return "the library uses neither GLib nor Jansson"
    return None


def layer_fault(include: Include) -> str | None:
    tree, folder = include.file.parts[:2]
    used = include.header.split("/")[0]
    own_layer, used_layer = layer_of(tree, folder), layer_of(tree, used)
    if own_layer is None:
        return f"{tree}/{folder} has no layer"
    if used in (folder, "dvfsched") or (used_layer is not None and used_layer < own_layer):
        return None
    return f"{tree}/{folder} may not include {include.header}"


def find_cycle(includes: list[Include]) -> list[str]:
    """A circle of modules, if there is one. A module is a header and the source of its name."""
    uses: dict[str, set[str]] = {}
    for include in includes:
        module = str(include.file.with_suffix(""))
        used = str(Path(include.file.parts[0], include.header).with_suffix(""))
        if not include.is_system and used != module:
            uses.setdefault(module, set()).add(used)
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        return list(error.args[1])
    return []


def main() -> int:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[1]
    includes = list(find_includes(root))
    faults = [f"{include.file}:{include.line}: {fault}" for include in includes
              if (fault := system_fault(include) if include.is_system else layer_fault(include))]
    if cycle := find_cycle(includes):
        faults.append("these modules include each other: " + ", ".join(cycle[1:]))
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
