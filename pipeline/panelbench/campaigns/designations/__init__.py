"""Profiles and steels by name, such as `HP 240x10` and `AH36`."""


class DesignationError(ValueError):
    """A name that is unknown, or that has two readings."""

    def __init__(self, message: str, remedy: str) -> None:
        super().__init__(f"{message} {remedy}")
        self.message, self.remedy = message, remedy
