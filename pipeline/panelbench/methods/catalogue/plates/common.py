"""The part of a declaration that all plate methods share."""

from functools import partial

from panelbench.fields.modes import Mode
from panelbench.methods.engine.declaration import ANY_ENDS, PLATES, Method
from panelbench.methods.formulas import amdahl

plate_method = partial(
    Method,
    reference=amdahl.AMDAHL,
    stiffeners=PLATES,
    needs=(),
    ends=ANY_ENDS,  # Amdahl 3.3.2: how the loaded edges are held hardly matters to a plate.
    validity=(amdahl.LONG_PLATE,),
    modes=(Mode.PLATE_BUCKLING, Mode.YIELD),
)
