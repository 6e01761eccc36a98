"""One Excel workbook with a whole model and its results. The model's sheets can be edited and read back."""

from rangka.files.workbook.reading import read_workbook
from rangka.files.workbook.writing import write_workbook

__all__ = ["read_workbook", "write_workbook"]
