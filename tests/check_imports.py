"""Fails if a source includes a header of a layer that stands on its own or of another family, or if the engine includes Qt."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENGINE = ["base", "math", "table", "project", "model", "sampling", "inference", "management", "output", "studies",
          "families", "cli"]
LAYERS = ENGINE + ["document", "widgets", "plots", "report", "pages", "window"]


def faults_in(path: Path, layer: str) -> list[str]:
    faults = []
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        own = re.match(r'#include "([^/"]+)/', line)
        if own and own[1] not in LAYERS[: LAYERS.index(layer) + 1]:
            faults.append(f"{path.relative_to(ROOT)}:{number}: {layer} cannot include {own[1]}")
        family = re.match(r'#include "families/([^/"]+)/', line)
        if family and layer in ENGINE and path.parent.name != family[1]:
            faults.append(f"{path.relative_to(ROOT)}:{number}: only the family itself can include {family[1]}")
        if layer in ENGINE and re.match(r'#include [<"](Q|qcustomplot)', line):
            faults.append(f"{path.relative_to(ROOT)}:{number}: the engine cannot include Qt")
    return faults


if __name__ == "__main__":
    found = [fault for top in ("src", "ui") for folder in sorted((ROOT / top).iterdir()) if folder.is_dir()
             for path in sorted(folder.rglob("*.?pp")) for fault in faults_in(path, folder.name)]
    sys.exit("\n".join(found) or 0)
