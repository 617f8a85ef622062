"""The failure modes that methods predict."""

from enum import IntEnum


class Mode(IntEnum):
    """A governing failure mode, for the `Result` of a method. Being an integer, it goes through `numpy.where`.

    Examples
    --------
    >>> from panelbench import Mode
    >>> Mode.PLATE_INDUCED.label
    'plate-induced'
    """

    UNSTATED = 0
    PLATE_INDUCED = 1
    STIFFENER_INDUCED = 2
    TRIPPING = 3
    WEB_BUCKLING = 4
    PLATE_BUCKLING = 5
    OVERALL_BUCKLING = 6
    TENSION_YIELD = 7
    YIELD = 8
    SHEAR = 9
    LOCAL_DAMAGE = 10

    @property
    def label(self) -> str:
        """The word in the `mode` column."""
        return "" if self is Mode.UNSTATED else self.name.lower().replace("_", "-")
