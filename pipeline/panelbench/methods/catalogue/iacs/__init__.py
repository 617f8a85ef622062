"""The IACS rules for stiffened panels, and Bureau Veritas's. docs/reference/rules.md lists the readings taken.

The IACS texts came second-hand, from machine transcriptions of the Unified Requirements and of a class society's rules.
"""

from panelbench.methods.catalogue.iacs import curves, ni615, s11, s35

METHODS = [s35.METHOD, ni615.METHOD, s11.METHOD, curves.METHOD]
