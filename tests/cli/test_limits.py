"""Input past the limits is refused with a message."""

import gzip

from harness import Case, main


class Limits(Case):
    def test_gzip_that_expands_without_end(self):
        for filling, phrase in [(b"\0", "NUL"), (b"; x\n", "limit")]:
            self.write("w.swf.gz", gzip.compress(filling * (1 << 22)) * 4000)
            self.refused(["plan", "w.swf.gz", "-m", 1], "w.swf.gz", phrase)

    def test_yaml_aliases(self):
        levels = [f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]" for i in range(30)]
        self.write("s.yaml", "\n".join(["a0: &a0 x", *levels]))
        self.refused(["run", "s.yaml"], "s.yaml:", "aliases")
        self.write("s.yaml", "platform: &p {from: *p}")
        self.refused(["run", "s.yaml"], "s.yaml:1", "itself")

    def test_yaml_nesting(self):
        self.write("s.yaml", "platform: " + "[" * 100000)
        self.refused(["run", "s.yaml"], "s.yaml:1", "nesting")

    def test_platforms_that_name_each_other(self):
        self.write("p.yaml", "from: p.yaml")
        self.refused(["platform", "p.yaml"], "p.yaml:1", "circle")

    def test_counts(self):
        self.write("s.yaml", "platform: {processors: 4}\nworkload: {generate: {jobs: 1e12}}")
        self.refused(["run", "s.yaml"], "s.yaml:2", "limit")
        self.refused(["run", "s.yaml", "-m", 10**12], "limit")
        self.write("w.swf", "; MaxProcs: 1e12\n1 0 0 1 1\n")
        self.refused(["run", "w.swf"], "w.swf:1", "limit")

    def test_power_that_overflows_or_underflows(self):
        self.write("w.csv", "size,work,deadline\n1,1e6,1\n")
        self.refused(["run", "w.csv", "-m", 1, "--alpha", 60], "overflow")
        self.refused(["run", "w.csv", "-m", 1, "--set", "execution.platform.alpha=60"], "overflow")
        self.write("w.csv", "size,work,deadline\n1,1,1e6\n")
        self.refused(["run", "w.csv", "-m", 1, "--alpha", 60], "underflow")

    def test_a_machine_of_100000_processors(self):
        self.write("w.csv", "size,work,deadline\n60000,2,4\n40000,1,4\n")
        summary = self.summary("run", "w.csv", "-m", 100000)
        self.close(summary["energy"], 60000 * 4 / 8 + 40000 * 4 / 64)


if __name__ == "__main__":
    main()
