"""What is installed, used from outside the checkout: the program, the .deb and the library."""

import json
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import DVFSIM, ROOT, Case, main, read_csv

BUILD = Path(DVFSIM).parent
SHARED_LIBRARY = BUILD / "src/libdvfsched.so"

CPP_PROGRAM = """#include <dvfsched/dvfsched.h>
#include <cstdio>
static_assert(DVFS_VERSION_AT_LEAST(0, 2) && !DVFS_VERSION_AT_LEAST(99, 0), "the version");
template <typename Function> void use(Function *function) { Function *volatile kept = function; (void)kept; }
int main()
{
USES    std::printf("%d.%d.%d\\n", DVFS_VERSION_MAJOR, DVFS_VERSION_MINOR, DVFS_VERSION_PATCH);
}
"""


def public_calls():
    """The functions that the installed headers declare, but for inline ones."""
    headers = "".join(path.read_text() for path in (ROOT / "src/include/dvfsched").glob("*.h"))
    return set(re.findall(r"^(?!typedef|static)[a-z][\w *]*?\b(dvfs_\w+)\(", headers, re.M))


def documented(language, beginning):
    """The example in docs/library.md that begins so."""
    blocks = re.findall(f"```{language}\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.S)
    return next(block for block in blocks if block.startswith(beginning))


class InstallCase(Case):
    def call(self, *command, **variables):
        done = subprocess.run(list(map(str, command)), cwd=self.dir, capture_output=True, text=True,
                              env={**os.environ, **variables}, timeout=300, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def install(self):
        """Moved after installing, so that no path of the prefix can be built in."""
        self.call("cmake", "--install", BUILD, "--prefix", self.dir / "first")
        return (self.dir / "first").rename(self.dir / "prefix")

    def check_program(self, prefix):
        program, scenarios = prefix / "bin/dvfsim", prefix / "share/dvfsim/scenarios"
        self.write("jobs.csv", "size,work,deadline\n2,10,5\n")
        self.call(program, "sweep", "jobs.csv", "-m", 2, "--vary", "platform.alpha=3", "--out", "out")
        self.close(float(read_csv(self.dir / "out/results.csv")[0]["energy"]), 80, 1e-6)
        self.call(program, "run", scenarios / "quickstart.yaml", "--out", "run")
        self.assertIn("Executed schedule", (self.dir / "run/report.html").read_text(encoding="utf-8"))
        summary = self.call(program, "run", "jobs.csv", "-m", 2, "--json", "--scheduler",
                            f"python3 -B {prefix}/share/dvfsim/examples/fcfs.py", PYTHONPATH="")
        self.close(json.loads(summary)["energy"], 20)
        self.assertTrue((prefix / "lib/python3/dist-packages/dvfsim/py.typed").is_file())
        # A platform that only this copy has shows which folder is read.
        (prefix / "share/dvfsim/platforms/taurus.yaml").rename(
            prefix / "share/dvfsim/platforms/installed.yaml")
        self.assertEqual(json.loads(self.call(program, "platform", "installed", "--json"))["idle_power"],
                         95)


class Program(InstallCase):
    def test_cmake_install(self):
        prefix = self.install()
        self.assertEqual({path.name for path in (prefix / "share/dvfsim/scenarios").iterdir()},
                         {path.name for path in (ROOT / "scenarios").iterdir()} - {"run"})
        self.check_program(prefix)

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "dpkg-dev is not installed")
    def test_deb(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.dir / "package")
        (package,) = (self.dir / "package").glob("dvfsim_*.deb")
        depends = self.call("dpkg-deb", "--field", package, "Depends")
        for library in ("simgrid", "glib", "yaml", "jansson", "csv", "png", "c6"):
            self.assertIn("lib" + library, depends)
        self.call("dpkg-deb", "--extract", package, "root")
        for pattern in ("share/man/man1/dvfsim.1", "share/bash-completion/completions/dvfsim",
                        "include/dvfsched/plan.h", "lib/**/dvfsched.pc", "share/doc/dvfsim/docs"):
            self.assertTrue(list((self.dir / "root/usr").glob(pattern)), pattern)
        self.check_program(self.dir / "root/usr")


class Help(InstallCase):
    def commands(self):
        commands = re.findall(r"^  ([a-z]+) ", self.dvfsim("--help").stdout, re.M)
        self.assertLessEqual({"run", "sweep", "platform"}, set(commands))
        return set(commands) - {"dvfsim"}

    def options(self, *command):
        lines = re.findall(r"^  (?:-\w, )?(--[a-z-]+)", self.dvfsim(*command, "--help").stdout, re.M)
        return {"--help", *lines}

    def complete(self, *words):
        script = ('source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _dvfsim; '
                  'echo "${COMPREPLY[@]}"')
        return set(self.call("bash", "-c", script, "bash", ROOT / "packaging/dvfsim.bash", DVFSIM,
                             *words).split())

    def test_the_man_page_names_every_command_and_option(self):
        page = (BUILD / "packaging/dvfsim.1").read_text().replace("\\-", "-")
        for command in self.commands():
            self.assertIn(f".TP\n.B {command}\n", page)
            for option in self.options(command) | self.options():
                self.assertRegex(page, rf"\.TP\n.*{option}\b")

    def test_completion_offers_every_command_and_option(self):
        self.assertEqual(self.complete(""), self.commands() | {"--help", "--version"})
        for command in self.commands():
            self.assertEqual(self.complete(command, "--"), self.options(command), command)
        self.assertEqual(self.complete("run", "--platform", "tau"), {"taurus"})
        self.assertEqual(self.complete("run", "--algorithm", "two"), {"two-stage", "two-stage-fit"})


class Library(InstallCase):
    def setUp(self):
        super().setUp()
        self.write("example/example.c", documented("c", "#include"))

    def check_example(self, program):
        self.assertEqual(self.call(program), documented("text", "job"))

    def build_with_cmake(self, finding, *options):
        self.write("example/CMakeLists.txt",
                   "cmake_minimum_required(VERSION 3.18)\nproject(example C)\n"
                   "add_executable(example example.c)\n" + finding)
        self.call("cmake", "-S", "example", "-B", "built", *options)
        self.call("cmake", "--build", "built", "--parallel", 2)
        self.check_example(self.dir / "built/example")

    def compile(self, compiler, source, *options):
        """Against an installed copy, as pkg-config says to."""
        (description,) = self.install().glob("lib*/**/dvfsched.pc")
        flags = self.call("pkg-config", "--cflags", "--libs", "dvfsched",
                          PKG_CONFIG_PATH=str(description.parent))
        self.call(compiler, "-Wall", "-Werror", *options, source, *flags.split(), "-o", "program",
                  f"-Wl,-rpath,{description.parents[1]}")
        return self.dir / "program"

    def test_pkg_config(self):
        self.check_example(self.compile("cc", "example/example.c"))

    def test_the_released_example(self):
        self.check_example(self.compile("cc", ROOT / "tests/released/0.1.0/example.c"))

    def test_positional_initialisers_of_the_release(self):
        # 8 s at 2 W, two processors for 2 s at 9 W, and 8 idle seconds at 1 W.
        self.assertEqual(self.call(self.compile("cc", ROOT / "tests/released/positional.c")),
                         "energy 60.000, 0 violations\n")

    def test_cpp_links_every_public_call(self):
        uses = "".join(f"    use({name});\n" for name in sorted(public_calls()))
        source = self.write("all.cpp", CPP_PROGRAM.replace("USES", uses))
        self.assertEqual("dvfsim " + self.call(self.compile("c++", source, "-std=c++11", "-pedantic")),
                         self.dvfsim("--version").stdout.splitlines()[0] + "\n")

    @unittest.skipUnless(SHARED_LIBRARY.exists(), "the library is static")
    def test_the_shared_library_exports_the_public_calls_alone(self):
        symbols = self.call("nm", "--dynamic", "--defined-only", "--format=posix", SHARED_LIBRARY)
        self.assertEqual({line.split()[0] for line in symbols.splitlines()}, public_calls())

    def test_find_package_of_the_release(self):
        self.build_with_cmake("find_package(dvfsched 0.1 REQUIRED)\n"
                              "target_link_libraries(example PRIVATE dvfsched::dvfsched)\n",
                              f"-DCMAKE_PREFIX_PATH={self.install()}")

    def test_find_package(self):
        self.build_with_cmake(documented("cmake", "find_package"),
                              f"-DCMAKE_PREFIX_PATH={self.install()}")

    def test_fetch_content_needs_no_simgrid(self):
        origin = self.dir / "origin"
        shutil.copytree(ROOT, origin, ignore=shutil.ignore_patterns(".git", "build*", "out"))
        for command in ("init -b main", "add .", "-c user.name=test -c user.email= commit -m test"):
            self.call("git", "-C", origin, *command.split())
        self.build_with_cmake(documented("cmake", "include(FetchContent)"),
                              f"-DDVFSIM_GIT_URL={origin.as_uri()}")
        self.assertNotRegex((self.dir / "built/CMakeCache.txt").read_text(), "SIMGRID|glib")


if __name__ == "__main__":
    main()
