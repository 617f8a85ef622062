"""A new workspace, from the campaigns and settings that come with the package."""

import shutil
from pathlib import Path

from panelbench.files.folders import files_in
from panelbench.findings import UsageError

PACKAGE = Path(__file__).resolve().parents[1]
# The wheel carries these under `bundled`; in a checkout they stand at its root. See pyproject.toml.
BUNDLED = ("raw", "methods", "params.yaml", "dvc.yaml", ".dvcignore", ".gitattributes", ".dvc/config")
GITIGNORE = "/processed/\n.staging-*/\n__pycache__/\n.DS_Store\ndesktop.ini\nThumbs.db\n~$*\n"
DVC_GITIGNORE = "/config.local\n/tmp\n/cache\n"


def bundled() -> Path:
    return PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]


def initialise(root: Path) -> None:
    """Make the workspace. Nothing is written if any of its files is there already."""
    taken = [name for name in BUNDLED if (root / name).exists()]
    if taken or root.is_file():
        raise UsageError(f"{root} already holds {', '.join(taken) or 'a file'}. Choose a new folder.")
    (root / ".dvc").mkdir(parents=True, exist_ok=True)
    try:
        for name in BUNDLED:
            _copy(name, root)
    except BaseException:  # Half a workspace would stand in the way of the next attempt.
        for path in (root / name for name in BUNDLED):
            shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
        raise
    for path, text in ((root / ".gitignore", GITIGNORE), (root / ".dvc/.gitignore", DVC_GITIGNORE)):
        if not path.exists():
            path.write_text(text, "utf-8", newline="\n")


def _copy(name: str, root: Path) -> None:
    """The contents alone, so that a read-only installation does not give a read-only workspace."""
    source = bundled() / name
    if source.is_file():
        (root / name).write_text(_adapted(name, source.read_text("utf-8"), root), "utf-8", newline="\n")
        return
    for file in files_in(source):
        copy = root / name / file.relative_to(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)


def _adapted(name: str, text: str, root: Path) -> str:
    if name == "dvc.yaml":  # Only the project's own checkout has the source code to depend on.
        return "".join(line for line in text.splitlines(keepends=True) if "pipeline/" not in line)
    if name == ".dvc/config" and not any((folder / ".git").exists() for folder in (root, *root.parents)):
        return text + "    no_scm = true\n"
    return text
