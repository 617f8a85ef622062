"""The IACS rules for stiffened panels. docs/ship-rules.md lists the readings taken.

Their texts came second-hand, from machine transcriptions of the Unified Requirements and of a class society's rules.
"""

from panelbench.methods.catalogue.iacs import curves, s35

METHODS = [s35.METHOD, curves.METHOD]
