"""The commands of the README and the tutorial run, and print what those pages show."""

import os
import re
import subprocess
from pathlib import Path

from harness import DVFSIM, ROOT, Case, main

NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?")


def transcripts(page):
    """Each command of the page's console blocks, with the lines shown after it."""
    for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.S):
        for entry in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.M)[1:]:
            command, *shown = entry.splitlines()
            yield command, shown


def shape(line):
    return NUMBER.sub("#", line).split()


def numbers(line):
    return [float(text.replace(",", "")) for text in NUMBER.findall(line)]


class Manual(Case):
    def follow(self, page):
        (self.dir / "scenarios").symlink_to(ROOT / "scenarios")
        (self.dir / "build").symlink_to(Path(DVFSIM).parent)
        environment = {**os.environ, "PATH": f"{Path(DVFSIM).parent}:{os.environ['PATH']}"}
        commands = [entry for entry in transcripts(page) if not entry[0].startswith("tests/run")]
        self.assertTrue(commands)
        for command, shown in commands:
            with self.subTest(command):
                done = subprocess.run(command, shell=True, cwd=self.dir, env=environment, text=True,
                                      capture_output=True, check=False)
                self.assertEqual(done.returncode, 0, done.stderr)
                self.compare(done.stdout.splitlines(), shown)

    def compare(self, printed, shown):
        """A page may cut the output short with "...". Another libm may steer the search elsewhere."""
        if shown[-1:] == ["..."]:
            printed, shown = printed[:len(shown) - 1], shown[:-1]
        self.assertEqual([shape(line) for line in printed], [shape(line) for line in shown])
        for ours, theirs in zip(printed, shown):
            for found, expected in zip(numbers(ours), numbers(theirs)):
                self.close(found, expected, 0.05)

    def test_readme(self):
        self.follow(ROOT / "README.md")

    def test_tutorial(self):
        self.follow(ROOT / "docs/tutorial.md")
        self.assertTrue((self.dir / "out/timeout/energy.svg").is_file())

    def test_links_lead_somewhere(self):
        for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
            for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")


if __name__ == "__main__":
    main()
