"""File names from users' text."""

import hashlib
import json
import re


def safe_name(*texts: str) -> str:
    """Plain characters to read, and a hash that keeps different texts apart."""
    plain = re.sub(r"[^A-Za-z0-9]+", "-", "-".join(texts)).strip("-")[:60]
    return f"{plain}-{hashlib.sha256(json.dumps(texts).encode()).hexdigest()[:8]}".lstrip("-")
