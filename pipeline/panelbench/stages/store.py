"""The earlier names of what is now in `publishing` and `storage`."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from panelbench.stages import publishing
from panelbench.stages.destinations import STAGING_PREFIX
from panelbench.stages.storage.digests import file_hashes
from panelbench.stages.storage.parquet import read_metadata
from panelbench.stages.workspace import Workspace

__all__ = ["STAGING_PREFIX", "file_hashes", "publish", "read_metadata"]


@contextmanager
def publish(root: Path, stage: str, inputs: Mapping[str, str]) -> Iterator[publishing.Outputs]:
    reads = [Path(name).stem for name in inputs if name.startswith("processed/")]
    with publishing.publish(Workspace(root), stage, reads) as outputs:
        yield outputs
