"""The strength of unstiffened plates, after Amdahl 3.2.2 and 3.3."""

from panelbench.methods.catalogue.plates import interactions, post_buckling, uniaxial

METHODS = [*uniaxial.METHODS, *post_buckling.METHODS, *interactions.METHODS]
