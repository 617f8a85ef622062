"""Many small frames as one."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd


def stack(parts: Iterable[tuple[Mapping[str, object], pd.DataFrame]], columns: list[str]) -> pd.DataFrame:
    """The frames below each other, each with the same columns to label it. With no frames, `columns` still stand."""
    filled = [(labels, frame) for labels, frame in parts if len(frame)]
    if not filled:
        return pd.DataFrame().reindex(columns=columns)
    # A label is one value, or one for each row. They are set once for all, which is much the quicker.
    labelled = {
        name: [
            value for labels, frame in filled for value in np.broadcast_to(np.array(labels[name], object), len(frame))
        ]
        for name in filled[0][0]
    }
    return pd.concat([frame for _, frame in filled], ignore_index=True).assign(**labelled).reindex(columns=columns)
