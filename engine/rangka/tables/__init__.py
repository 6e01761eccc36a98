"""The one table type, chart description and written calculation. Window, command line and files all show these."""

from rangka.tables.chart import Chart, Series
from rangka.tables.formulas import Formulas
from rangka.tables.table import Column, Table
from rangka.tables.working import UNWRITTEN, Figure, Phrase, Step, Working

__all__ = ["UNWRITTEN", "Chart", "Column", "Figure", "Formulas", "Phrase", "Series", "Step", "Table", "Working"]
