"""Gathers the files of an import, whether given singly, in a folder or in a zip."""

import shutil
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePosixPath
from tempfile import mkstemp
from typing import BinaryIO

from django.utils.translation import gettext as _

from serials.exchange.errors import UnreadableFile
from serials.exchange.reading import CHUNK_BYTES
from serials.exchange.text import clean

MEGABYTE = 1024 * 1024
MOST_FILES = 1000
LARGEST_EXPANSION = 4096 * MEGABYTE
# Padded tables shrink about fifty times. Small archives may shrink by any factor.
LARGEST_RATIO, SMALL_EXPANSION = 300, 20 * MEGABYTE
# An export from the browser carries its own report.
PROBLEMS_FILE = "export-problems.txt"
_LITTER = {PROBLEMS_FILE, "__macosx", "thumbs.db", "desktop.ini"}
_OFFICE_MEMBERS = {"[Content_Types].xml", "mimetype"}


@dataclass(eq=False)
class Source:
    name: str
    path: Path
    # Why the file cannot be read at all.
    fault: str = ""
    _stream: BinaryIO | None = field(default=None, repr=False)

    @cached_property
    def size(self) -> int:
        return 0 if self.fault else self.path.stat().st_size

    @cached_property
    def head(self) -> bytes:
        with self.path.open("rb") as stream:
            return stream.read(CHUNK_BYTES)

    def open(self) -> BinaryIO:
        """Open the file, and keep the stream so that its position can tell the progress."""
        self._stream = self.path.open("rb")
        return self._stream

    @property
    def bytes_read(self) -> int:
        if not self._stream:
            return 0
        return self.size if self._stream.closed else self._stream.tell()


def gather(paths: Sequence[Path], scratch: Path) -> list[Source]:
    """List the files to import, unpacking zips into `scratch` under names of our own."""
    sources = []
    for path in paths:
        for source in _in_folder(path) if path.is_dir() else [Source(clean(path.name), path)]:
            try:
                sources += _unpacked(source, scratch) if _is_archive(source) else [source]
            except UnreadableFile as error:
                sources.append(Source(source.name, source.path, str(error)))
            except OSError as error:
                sources.append(Source(source.name, source.path, cannot_read(error)))
    return sources


def cannot_read(error: OSError) -> str:
    return _("The file cannot be read: %(cause)s.") % {"cause": error.strerror or error}


def _is_litter(parts: Sequence[str]) -> bool:
    return any(
        part.startswith((".", "~$")) or part.lower() in _LITTER for part in parts if part != ".."
    )


def _in_folder(folder: Path) -> list[Source]:
    sources: list[Source] = []
    for path in folder.rglob("*"):
        if path.is_file() and not _is_litter(path.relative_to(folder).parts):
            sources.append(Source(clean(path.relative_to(folder).as_posix()), path))
        if len(sources) > MOST_FILES:
            return [Source(clean(folder.name), folder, _too_many_files())]
    empty = Source(clean(folder.name), folder, _("It holds no files."))
    return sorted(sources, key=lambda source: source.name) or [empty]


def _too_many_files() -> str:
    return _("It holds more than %(most)s files.") % {"most": MOST_FILES}


def _is_archive(source: Source) -> bool:
    """Say whether a file is a zip to unpack. A workbook is a zip too, but is read as a whole."""
    if source.fault or not source.head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return False
    try:
        with zipfile.ZipFile(source.path) as archive:
            check_expansion(archive, source.size)
            return not _OFFICE_MEMBERS.intersection(archive.namelist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise UnreadableFile(_("This zip file or workbook is damaged or incomplete.")) from error


def check_expansion(archive: zipfile.ZipFile, size: int, largest: int = LARGEST_EXPANSION) -> None:
    """Refuse a zip whose declared sizes are too large. zipfile never reads beyond them."""
    if len(archive.infolist()) > MOST_FILES:
        raise UnreadableFile(_too_many_files())
    expanded = sum(member.file_size for member in archive.infolist())
    if expanded > min(largest, max(size * LARGEST_RATIO, SMALL_EXPANSION)):
        message = _(
            "It unpacks to %(size)s MB. The limit is %(most)s MB, or %(ratio)s times its size."
        )
        raise UnreadableFile(
            message
            % {"size": expanded // MEGABYTE, "most": largest // MEGABYTE, "ratio": LARGEST_RATIO}
        )


def _unpacked(source: Source, scratch: Path) -> list[Source]:
    with zipfile.ZipFile(source.path) as archive:
        return list(_members(archive, source, scratch)) or [
            Source(source.name, source.path, _("It holds no files."))
        ]


def _members(archive: zipfile.ZipFile, source: Source, scratch: Path) -> Iterator[Source]:
    for member in sorted(archive.infolist(), key=lambda each: each.filename):
        name = PurePosixPath(member.filename.replace("\\", "/"))
        if member.filename.endswith(("/", "\\")) or _is_litter(name.parts):
            continue
        descriptor, path = mkstemp(dir=scratch)
        unpacked = Source(clean(f"{source.name}/{name}"), Path(path))
        try:
            with open(descriptor, "wb") as target, archive.open(member) as content:  # noqa: PTH123
                shutil.copyfileobj(content, target)
            if _is_archive(unpacked):
                unpacked.fault = _("A zip inside a zip is not opened. Unpack it first.")
        except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
            unpacked.fault = _("It is damaged, encrypted or packed in an unknown way.")
        except UnreadableFile as error:
            unpacked.fault = str(error)
        yield unpacked
