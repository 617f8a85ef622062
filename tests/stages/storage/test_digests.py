import hashlib
import os
import time

from panelbench.stages.storage import digests


def test_a_large_file_is_hashed_again_only_once_it_has_been_touched(tmp_path, monkeypatch):
    monkeypatch.setattr(digests, "LARGE", 1)
    monkeypatch.setattr(digests, "SETTLED_SECONDS", 0.01)
    path = tmp_path / "record.csv"
    path.write_bytes(b"first")
    time.sleep(0.05)
    assert digests.file_digest(path) == hashlib.sha256(b"first").hexdigest()
    with monkeypatch.context() as patch:
        patch.delattr(hashlib, "file_digest")
        assert digests.file_digest(path) == hashlib.sha256(b"first").hexdigest()
    before = path.stat()
    path.write_bytes(b"other")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert digests.file_digest(path) == hashlib.sha256(b"other").hexdigest()
