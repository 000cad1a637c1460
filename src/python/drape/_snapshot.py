from collections.abc import Callable

from . import _core


class Snapshot:
    """A moment of a run, with its scene, grabs and moves. It never changes, and it pickles.

    `bytes(snapshot)` is the content of a .drape file, which needs no other file.
    """

    def __init__(self, saved: _core.Snapshot) -> None:
        """Use `Simulator.snapshot` or `from_bytes`."""
        self._saved = saved

    @classmethod
    def from_bytes(cls, data: bytes) -> "Snapshot":
        """Reads the content of a .drape file."""
        if not isinstance(data, (bytes, bytearray, memoryview)):
            raise ValueError(f"a {type(data).__name__} is not a snapshot")
        return cls(_core.Snapshot.from_bytes(bytes(data)))

    def __bytes__(self) -> bytes:
        return self._saved.to_bytes()

    def __reduce__(self) -> tuple[Callable[[bytes], "Snapshot"], tuple[bytes]]:
        return self.from_bytes, (bytes(self),)

    def __deepcopy__(self, memo: object) -> "Snapshot":
        return self
