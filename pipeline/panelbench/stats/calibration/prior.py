"""An earlier calibration as the prior of a later one."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.fields.settings import parse_settings
from panelbench.findings import refuse
from panelbench.stats.calibration.predictive import Knowledge
from panelbench.stats.wording import worded


@dataclass(frozen=True, eq=False)
class Prior:
    """`about` holds the keys of the earlier calibration; a prior from judgement has none."""

    knowledge: Knowledge
    about: Mapping[str, Any]
    file: str

    @classmethod
    def of(cls, given: object, file: str) -> "Prior":
        about = given if isinstance(given, dict) and "posterior" in given else {}
        return cls(parse_settings(Knowledge, about.get("posterior", given), file, "prior"), about, file)

    def check(self, subject: str | None, league: str, numerical: bool) -> None:
        """Refuse a prior that describes another error. A column of pairs, with no `subject`, may have any name."""
        kinds = {False: "tests", True: "numerical cases"}
        earlier = {
            "subject": (self.about.get("subject"), subject),
            "league": (self.about.get("league"), league),
            "kind": (kinds[bool(self.about.get("numerical"))] if self.about else None, kinds[numerical]),
        }
        for theirs, ours in earlier.values():
            if theirs and ours and theirs != ours:
                remedy = "Give the --json output of the same method on like specimens."
                raise refuse(f"This prior is of {theirs}, and the calibration of {ours}.", remedy, file=self.file)

    def doubts(self, subject: str, tests: pd.DataFrame, numerical: bool) -> list[str]:
        prior_subject = self.about.get("subject", subject)
        shared = len(_identities(tests) & _identities(self.about.get("tests")))
        texts = [
            f"{shared} test(s) are in the prior too, and count twice in phi." * bool(shared),
            "The prior enters phi and the model uncertainty. The other factors rest on these tests.",
        ]
        mixed = [f"The prior is of {prior_subject}, not of {subject}. It holds only if both are one method."]
        return [*(mixed if prior_subject != subject else []), *(worded(text, numerical) for text in texts if text)]


def _identities(tests: object) -> set[str]:
    """Each test's names and result, from a frame or from whatever a JSON file holds in its place."""
    rows = tests.to_dict("records") if isinstance(tests, pd.DataFrame) else tests if isinstance(tests, list) else []
    return {str([row.get(key) for key in (*NAMES, "test")]) for row in rows if isinstance(row, dict)}
