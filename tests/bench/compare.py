#!/usr/bin/env python3
"""Time `dvfsim compare` on the whole KTH log, and print the table of docs/compare.md.

Further arguments go to dvfsim. It fails if the comparison takes over two minutes.
"""

import os
import resource
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DVFSIM = os.environ.get("DVFSIM", str(ROOT / "build" / "dvfsim"))
SHARED = Path(os.environ.get("DVFSIM_SHARED") or ROOT.parent / "shared")
LOG = SHARED / "data/swf/KTH-SP2-1996-2.1-cln.swf.gz"
LIMIT_SECONDS = 120


def main() -> None:
    if not LOG.is_file():
        sys.exit(f"{LOG} is missing: see docs/data.md")
    began = time.perf_counter()
    subprocess.run([DVFSIM, "compare", LOG.name, "--platform", "taurus", *sys.argv[1:]],
                   cwd=LOG.parent, check=True)
    wall = time.perf_counter() - began
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"\n{wall:.0f} s, with {used.ru_utime + used.ru_stime:.0f} s of CPU time and "
          f"{used.ru_maxrss / 1024:.0f} MiB in the largest process")
    if wall > LIMIT_SECONDS:
        sys.exit(f"that is over {LIMIT_SECONDS} s")


if __name__ == "__main__":
    main()
