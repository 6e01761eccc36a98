"""Formulas that know which edition they follow."""

from rangka.tables import UNWRITTEN, Formulas, Working

MOMENT = "kN·m"


class SteelFormulas(Formulas):
    def __init__(self, code: str, work: Working = UNWRITTEN) -> None:
        super().__init__(work)
        self.year = int(code[-4:])

    def clause(self, current: str, former: str = "") -> str:
        """Where the 2002 edition has no clause of its own, the later rule stands in and is named."""
        return current if self.year > 2002 else former or f"2015 {current}"
