"""The part of a declaration that all plate methods share."""

from functools import partial

from panelbench.fields.modes import Mode
from panelbench.methods import amdahl
from panelbench.methods.declaration import PLATES, Method

plate_method = partial(
    Method,
    reference=amdahl.AMDAHL,
    stiffeners=PLATES,
    needs=(),
    ends=amdahl.ANY_ENDS,
    validity=(amdahl.LONG_PLATE,),
    modes=(Mode.PLATE_BUCKLING, Mode.YIELD),
)
