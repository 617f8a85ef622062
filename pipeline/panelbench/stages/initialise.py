"""A new workspace, from the campaigns and settings that come with the package."""

import shutil
from pathlib import Path

from panelbench.findings import UsageError

PACKAGE = Path(__file__).resolve().parents[1]
# The wheel carries these under `bundled`; in a checkout they stand at its root. See pyproject.toml.
BUNDLED = ("raw", "methods", "params.yaml", "dvc.yaml", ".dvcignore", ".gitattributes", ".dvc/config")
GITIGNORE = "/processed/\n.staging-*/\n__pycache__/\n"
DVC_GITIGNORE = "/config.local\n/tmp\n/cache\n"


def bundled() -> Path:
    return PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]


def initialise(root: Path) -> None:
    """Make the workspace. Nothing is written if any of its files is there already."""
    taken = [name for name in BUNDLED if (root / name).exists()]
    if taken or root.is_file():
        raise UsageError(f"{root} already holds {', '.join(taken) or 'a file'}. Choose a new folder.")
    (root / ".dvc").mkdir(parents=True, exist_ok=True)
    for name in BUNDLED:
        source = bundled() / name
        if source.is_dir():
            shutil.copytree(source, root / name, copy_function=shutil.copyfile)
        else:
            (root / name).write_text(_adapted(name, source.read_text("utf-8"), root), "utf-8", newline="\n")
    for path, text in ((root / ".gitignore", GITIGNORE), (root / ".dvc/.gitignore", DVC_GITIGNORE)):
        if not path.exists():
            path.write_text(text, "utf-8", newline="\n")


def _adapted(name: str, text: str, root: Path) -> str:
    if name == "dvc.yaml":  # Only the project's own checkout has the source code to depend on.
        return "".join(line for line in text.splitlines(keepends=True) if "pipeline/" not in line)
    if name == ".dvc/config" and not any((folder / ".git").exists() for folder in (root, *root.parents)):
        return text + "    no_scm = true\n"
    return text
