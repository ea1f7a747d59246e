"""What the tests of sweeps and reports share."""

import base64
import struct
import time
import xml.etree.ElementTree as ElementTree
import zlib
from html.parser import HTMLParser

from harness import Case, read_csv

# Two processors at speed 2 for 5 s: the energy is 10 * 2^alpha.
ONE_JOB = {
    "platform": {"processors": 2},
    "workload": {"jobs": [{"id": "a", "size": 2, "work": 10, "deadline": 5}]},
    "scheduler": {"algorithm": "two-stage-fit"},
}

# 24 cells, in 12 plans.
STUDY = """
platform: {processors: 8}
workload:
  generate: {jobs: 12, size: [1, 4], window: [20, 200]}
sweep:
  platform.alpha: [2, 3]
  execution.work_factor: [1, 1.1]
  scheduler.algorithm: [two-stage, two-stage-fit]
  workload.generate.seed: {from: 1, to: 3, step: 1}
"""

SVG = "{http://www.w3.org/2000/svg}"


def wait_until(condition, seconds=60, pause=0.002):
    """Return the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError("waited in vain")
        time.sleep(pause)
    return value


def with_class(root, name):
    return [element for element in root.iter() if element.get("class") == name]


def png_rows(image, table=b"PLTE"):
    """The colours, or with tRNS the opacities, of an unfiltered PNG with a palette."""
    data = base64.b64decode(image.get("{http://www.w3.org/1999/xlink}href").split(",")[1])
    chunks, place = {}, 8
    while place < len(data):
        length, kind = struct.unpack_from(">I4s", data, place)
        chunks[kind] = chunks.get(kind, b"") + data[place + 8:place + 8 + length]
        place += length + 12
    (width,) = struct.unpack_from(">I", chunks[b"IHDR"])
    lines = zlib.decompress(chunks[b"IDAT"])
    size, entries = (3 if table == b"PLTE" else 1), chunks[table].ljust(256, b"\xff")
    return [[entries[size * index:size * (index + 1)].hex() for index in lines[i + 1:i + 1 + width]]
            for i in range(0, len(lines), width + 1)]


class Page(HTMLParser):
    """The tags, attributes and texts of an HTML page."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.texts = [], [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.texts.append(data)

    def after(self, text):
        return self.texts[self.texts.index(text) + 1]


class SweepCase(Case):
    def sweep(self, source, *arguments, out="out", status=0, **options):
        """Sweep a file, or a scenario given as a dict; return the rows of results.csv."""
        if isinstance(source, dict):
            source = self.write("study.yaml", source)
        self.said = self.dvfsim("sweep", source, *arguments, "--out", out, status=status, **options)
        return read_csv(self.dir / out / "results.csv")

    def results(self, out):
        return (self.dir / out / "results.csv").read_bytes()

    def stored(self, out="out"):
        return sorted((self.dir / out).glob("cells/*/[0-9]*.json"), key=lambda path: int(path.stem))

    def figure(self, name, out="out"):
        """Parse a figure, which must be sound XML with finite coordinates."""
        root = ElementTree.parse(self.dir / out / name).getroot()
        for element in root.iter():
            for key in ("x", "y", "width", "height", "d"):
                self.assertNotRegex(element.get(key, ""), "nan|inf", name)
        return root

    def labels(self, name, out="out"):
        return [text.text for text in self.figure(name, out).iter(SVG + "text")]
