"""The notes of a comparison's rows as footnotes."""

import pandas as pd

OURS = "†"


def footnotes(summary: pd.DataFrame) -> tuple[list[str], list[str]]:
    """The marks of each row, and the footnotes. Rows with the same note share it."""
    numbers: dict[str, int] = {}
    marks = []
    columns = ["note", "own_rule", "mean_stronger_bow", "cov_stronger_bow"]
    for note, own_rule, mean, cov in summary[columns].itertuples(index=False):
        texts = [
            f"{OURS} Rests on a rule of ours, not the source's: {own_rule}" if own_rule else "",
            f"an unknown bow is taken in its weaker direction. In the stronger, the mean is {mean:.3f}"
            + (f" and the COV {cov:.3f}" if pd.notna(cov) else "")
            if pd.notna(mean)
            else "",
            *note.split("; "),
        ]
        own = ",".join(map(str, sorted(numbers.setdefault(text, len(numbers) + 1) for text in texts if text)))
        marks.append(f"{OURS * bool(own_rule)}({own})" if own else "")
    return marks, [f"({number}) {text[0].upper()}{text[1:]}." for text, number in numbers.items()]
