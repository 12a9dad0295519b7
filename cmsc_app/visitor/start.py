"""The file that ``cmsc app FILE`` was started on. The server runs in the command's own process."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cmsc_core._reading import ReadOptions, Source

given_file: "tuple[Source, ReadOptions] | None" = None
given_name = ""  # Of its data, which for a workspace is not the file's own name.
