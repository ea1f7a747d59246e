"""Packed files give the jobs of the file within, or a message."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

from harness import main
from reading import Reading

LOG = b"1 0 0 10 2\n2 5 0 20 1\n"
SHAPES = [(2, 10), (1, 20)]


def zstd(data):
    """One frame of one raw block, which needs no compressor."""
    return b"\x28\xb5\x2f\xfd\x20" + bytes([len(data)]) + (len(data) << 3 | 1).to_bytes(3, "little") + data


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()


def tarred(files):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return packed.getvalue()


STREAMS = {"gz": gzip.compress, "xz": lzma.compress, "bz2": bz2.compress, "zst": zstd}


class Archives(Reading):
    def test_every_packing(self):
        beside = {"logs/README.txt": b"About", "__MACOSX/._w.swf": b"\0\5"}
        files = {
            **{f"w.swf.{extension}": pack(LOG) for extension, pack in STREAMS.items()},
            **{f"joined.swf.{extension}": pack(LOG[:11]) + pack(LOG[11:]) for extension, pack in STREAMS.items()},
            "w.swf.lzma": lzma.compress(LOG, lzma.FORMAT_ALONE),
            "misnamed.swf.gz": lzma.compress(LOG),
            "w.zip": zipped({"logs/": b"", "logs/w.swf": LOG, **beside}),
            "w.tar": tarred({"w.swf": LOG, **beside}),
            "w.tar.xz": lzma.compress(tarred({"w.swf.gz": gzip.compress(LOG)})),
        }
        for name, content in files.items():
            with self.subTest(name):
                self.assertEqual(self.shapes(name, content), SHAPES)
                self.assertEqual(self.result["warnings"], [])

    def test_damage_is_never_passed_over(self):
        for extension, pack in STREAMS.items():
            packed = pack(LOG)
            for name, content in {"cut": packed[:-3], "half": packed + packed[:14], "text": packed + b"3 9 0 5 1\n"}.items():
                with self.subTest(f"{name}.{extension}"):
                    self.rejected(f"w.swf.{extension}", content, f"w.swf.{extension}: ", "data")
        self.rejected("w.swf.gz", gzip.compress(LOG, 0).replace(b" 20 ", b" 21 "), "damaged")
        self.rejected("w.tar", tarred({"w.swf": LOG})[:512 + 11], "damaged")
        self.rejected("w.zip", zipped({"w.swf": LOG})[:40], "damaged")

    def test_an_archive_must_hold_one_log(self):
        self.rejected("w.zip", zipped({"a.swf": LOG, "b.swf": LOG}), "several", "'a.swf'", "'b.swf'")
        self.rejected("w.tar", tarred({"README": b"About"}), "no file")
        self.rejected("w.zip", zipped({}), "no file")
        self.rejected("w.xlsx", zipped({"[Content_Types].xml": b"<x/>", "xl/workbook.xml": b"<x/>"}), "workbook")

    def test_limits(self):
        self.rejected("w.swf.xz", lzma.compress(b"\n" * 2**23, preset=0) * 33, "100 times")
        self.rejected("w.gz", gzip.compress(gzip.compress(gzip.compress(gzip.compress(LOG)))), "limit of 3")


if __name__ == "__main__":
    main()
