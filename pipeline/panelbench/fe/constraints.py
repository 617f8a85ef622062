"""Linear equations between displacements, reduced so that none depends on another, as CalculiX needs them."""

from collections import defaultdict
from collections.abc import Iterable

# A degree of freedom is 3 × node + direction, and a sum of them maps each to its coefficient.
Sum = dict[int, float]
Terms = Iterable[tuple[int, float]]
NEGLIGIBLE = 1e-9


class Constraints:
    """Degrees of freedom from `first_extra` on belong to no brick: they are the model's shortening and the like."""

    def __init__(self, first_extra: int) -> None:
        self.first_extra = first_extra
        self.dependent: dict[int, Sum] = {}
        self._users: dict[int, set[int]] = defaultdict(set)

    def reduced(self, terms: Terms) -> Sum:
        """The same sum in independent degrees of freedom."""
        total: Sum = defaultdict(float)
        for dof, coefficient in terms:
            for other, share in self.dependent.get(dof, {dof: 1.0}).items():
                total[int(other)] += float(coefficient * share)
        return {dof: value for dof, value in total.items() if abs(value) > NEGLIGIBLE}

    def zero(self, *terms: tuple[int, float]) -> None:
        """Let the sum be zero. An equation that the earlier ones imply is passed over."""
        total = self.reduced(terms)
        if not total:
            return
        chosen = max(total, key=lambda dof: (dof < self.first_extra, round(abs(total[dof]), 9)))
        pivot = total.pop(chosen)
        self._define(chosen, {dof: -value / pivot for dof, value in total.items()})
        for user in self._users.pop(chosen, ()):
            self._define(user, self.reduced(self.dependent[user].items()))

    def _define(self, dof: int, total: Sum) -> None:
        self.dependent[dof] = total
        for other in total:
            self._users[other].add(dof)
