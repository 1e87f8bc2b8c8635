"""Files kept under the hash of their content.

Nothing in the vault is ever changed, so a run that is interrupted cannot spoil the run before it.
"""

import hashlib
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from grader.errors import GraderError
from grader.results import Result
from grader.saving import save


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:24]


@dataclass(frozen=True)
class Vault:
    folder: Path

    def put(self, content: bytes) -> str:
        """Keep `content`, and give the digest that gets it back."""
        digest = digest_of(content)
        path = self.folder / digest
        if not path.exists() or path.stat().st_size != len(content):  # A power cut can leave one empty.
            save(path, content)
        return digest

    def has(self, digest: str) -> bool:
        path = self.folder / digest
        return path.is_file() and path.stat().st_size > 0

    def get(self, digest: str) -> bytes:
        try:
            return (self.folder / digest).read_bytes()
        except FileNotFoundError:
            raise GraderError(f"{self.folder / digest} is missing. Run `grader grade` again.") from None

    def result(self, digest: str) -> Result:
        return Result.from_json(self.get(digest))

    def keep_only(self, digests: Collection[str]) -> None:
        for path in list(self.folder.glob("*")):
            if path.name not in digests:
                with suppress(OSError):  # In use elsewhere; the next run removes it.
                    path.unlink()
