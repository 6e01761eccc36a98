"""Reading and writing files: the HDF5 project, and tables for spreadsheets."""
