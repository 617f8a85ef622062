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
        earlier = self.about.get("tests")
        rows = earlier.to_dict("records") if isinstance(earlier, pd.DataFrame) else earlier
        keys = [*NAMES, "test"]
        known = (
            {str([row.get(key) for key in keys]) for row in rows if isinstance(row, dict)}
            if isinstance(rows, list)
            else set()
        )
        twice = sum(str(list(row)) in known for row in tests[keys].astype(object).itertuples(index=False))
        other = self.about.get("subject", subject)
        texts = {
            f"The prior is of {other}, not of {subject}. It holds only if both are one method.": other != subject,
            worded(f"{twice} test(s) are in the prior too, and count twice in phi.", numerical): twice,
            worded(
                "The prior enters phi and the model uncertainty. The other factors rest on these tests.", numerical
            ): 1,
        }
        return [text for text, applies in texts.items() if applies]
