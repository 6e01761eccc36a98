"""The one table type and the one chart description. Window, command line and files all show these."""

from rangka.tables.chart import Chart, Series
from rangka.tables.table import Column, Table

__all__ = ["Chart", "Column", "Series", "Table"]
