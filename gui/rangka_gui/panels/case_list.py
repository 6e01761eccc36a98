"""A list of cases, of which several can be chosen."""

from collections.abc import Container, Sequence

from PySide6.QtWidgets import QListWidget


class CaseList(QListWidget):
    """Only the user's choices signal, through `itemSelectionChanged`."""

    @property
    def names(self) -> list[str]:
        return [self.item(number).text() for number in range(self.count())]

    @property
    def chosen(self) -> list[str]:
        return [item.text() for item in self.selectedItems()]

    def offer(self, names: Sequence[str], chosen: Container[str]) -> None:
        self.blockSignals(True)
        self.clear()
        self.addItems(names)
        for number, name in enumerate(names):
            self.item(number).setSelected(name in chosen)
        self.blockSignals(False)
