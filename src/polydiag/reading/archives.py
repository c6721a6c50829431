"""The zip archives that .npz and .xlsx files are."""

import zipfile
from typing import IO

from polydiag.reading.limits import check_unpacked
from polydiag.reading.request import library_reading


def open_zip(file: IO[bytes], kind: str) -> zipfile.ZipFile:
    """Check the unpacked size, past which `zipfile` reads nothing."""
    with library_reading(kind):
        archive = zipfile.ZipFile(file)
    check_unpacked(sum(member.file_size for member in archive.infolist()))
    return archive
