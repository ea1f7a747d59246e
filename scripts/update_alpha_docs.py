#!/usr/bin/env python3
"""Run the two alpha studies, and rewrite docs/figures/ and the tables of docs/alpha.md."""

import csv
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DVFSIM = os.environ.get("DVFSIM", str(ROOT / "build" / "dvfsim"))

Row = dict[str, str]


def sweep(scenario: str, figures: dict[str, str]) -> list[Row]:
    """Copy the figures to their names in the docs, and return means.csv."""
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([DVFSIM, "sweep", str(ROOT / "scenarios" / scenario), "--out", out,
                        *sys.argv[1:]], check=True, stdout=subprocess.DEVNULL)
        for name, kept_as in figures.items():
            shutil.copy(Path(out, name), ROOT / "docs" / "figures" / kept_as)
        with open(Path(out, "means.csv"), newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))


def estimate(row: Row, key: str, form: str, offset: float = 0, scale: float = 1) -> str:
    mean = format(scale * (float(row[f"{key}_mean"]) + offset), form)
    margin = format(scale * float(row[f"{key}_ci95"]), form)
    return f"{mean} ± {margin}" if margin.strip("0.") else mean


def pivot(rows: list[Row], corner: str, down: str, across: str, cell: Callable[[Row], str]) -> str:
    cells = {(row[down], row[across]): cell(row) for row in rows}
    columns = list(dict.fromkeys(row[across] for row in rows))
    lines = [[corner, *columns], ["---"] * (len(columns) + 1)]
    for label in dict.fromkeys(row[down] for row in rows):
        lines.append([label, *(cells[label, column] for column in columns)])
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def sensitivity_tables() -> dict[str, str]:
    means = sweep("alpha-sensitivity.yaml",
                  {"energy.svg": "alpha-energy.svg", "ratio.svg": "alpha-ratio.svg"})
    rows = [row for row in means if row["platform.alpha"] in ("1.5", "2", "2.5", "3", "3.5")]
    bounds = [{**row, "scheduler.algorithm": "lower bound", "energy_mean": row["lower_bound_mean"],
               "energy_ci95": row["lower_bound_ci95"]}
              for row in rows if row["scheduler.algorithm"] == "best"]

    def ratio(row: Row) -> str:
        guarantee = f" ({float(row['guarantee_mean']):.2f})" if row["guarantee_mean"] else ""
        return estimate(row, "ratio", ".3f") + guarantee

    keys = ("alpha", "scheduler.algorithm", "platform.alpha")
    return {"energy": pivot(bounds + rows, *keys, lambda row: estimate(row, "energy", ",.0f")),
            "ratio": pivot(rows, *keys, ratio)}


def wrong_alpha_tables() -> dict[str, str]:
    means = sweep("wrong-alpha.yaml", {"relative-energy-map.svg": "wrong-alpha.svg"})
    return {
        f"static-{power}": pivot([row for row in means if row["platform.static_power"] == power],
                                 "planned for ↓, real →", "platform.alpha", "execution.platform.alpha",
                                 lambda row: estimate(row, "relative_energy", ".2f", -1, 100))
        for power in {row["platform.static_power"] for row in means}
    }


def main() -> None:
    page = ROOT / "docs" / "alpha.md"
    tables = sensitivity_tables() | wrong_alpha_tables()
    page.write_text(re.sub(r"(<!-- table (\S+) -->\n)(\|.*\n)*",
                           lambda found: found[1] + tables[found[2]],
                           page.read_text(encoding="utf-8")), encoding="utf-8")


if __name__ == "__main__":
    main()
