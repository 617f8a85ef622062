"""The base of every block of settings in `params.yaml` and `campaign.toml`."""

import difflib
from collections.abc import Mapping
from typing import TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from panelbench.findings import DataError, Finding, UsageError

CAMPAIGN_TOML = "campaign.toml"
# The predictions of the method `shell-fe`, stored with a campaign so that no run needs the solver.
STORED_FE = "shell-fe.csv"


class Settings(BaseModel):
    """Frozen, and strict about unknown keys: a misspelt setting must not pass as the default."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


S = TypeVar("S", bound=Settings)


def parse_settings(model: type[S], given: object, file: str, section: str = "") -> S:
    """`given` as a `model`, or a DataError with every wrong key."""
    try:
        return model.model_validate({} if given is None else given)
    except ValidationError as error:
        findings = []
        for problem in error.errors():
            key = ".".join(filter(None, (section, *map(str, problem["loc"]))))
            if problem["type"] == "extra_forbidden":
                close = difflib.get_close_matches(str(problem["loc"][-1]), model.model_fields, 1)
                message, remedy = f"{key} is not a setting.", f"Did you mean {close[0]}?" if close else "Remove it."
            else:
                message, remedy = f"{key}: {problem['msg']}.", "Correct the setting."
            value = "" if problem["type"] == "missing" else str(problem["input"])
            findings.append(Finding("error", message, remedy, file, value=value))
        raise DataError(*findings) from None


def parse_arguments(model: type[S], given: Mapping[str, object]) -> S:
    """A function's arguments as a `model`, or a UsageError. One that is None takes the model's default."""
    try:
        return parse_settings(model, {name: value for name, value in given.items() if value is not None}, "")
    except DataError as error:
        raise UsageError(" ".join(finding.message for finding in error.findings)) from None
