"""Many small frames as one."""

from collections.abc import Iterable, Mapping

import pandas as pd


def stack(parts: Iterable[tuple[Mapping[str, object], pd.DataFrame]], columns: list[str]) -> pd.DataFrame:
    """The frames below each other, each with the columns that label it. With no frames, `columns` still stand."""
    labelled = [frame.assign(**labels) for labels, frame in parts if len(frame)]
    return (pd.concat(labelled, ignore_index=True) if labelled else pd.DataFrame()).reindex(columns=columns)
