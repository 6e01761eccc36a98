"""The most that Rangka reads or builds. Each is far above real use, and is checked before the memory is taken.

docs/file-format.md lists them. A limit on one field of a record, such as the number of modes, is in that field.
"""

MEGABYTE = 10**6

# Projects
PROJECT_BYTES = 16_000 * MEGABYTE
ARRAY_BYTES = 4_000 * MEGABYTE  # unpacked, as are the next two
RESULT_BYTES = 16_000 * MEGABYTE  # of one variant
MODEL_BYTES = 1_000 * MEGABYTE  # of all variants together
RECORDS = 2_000_000  # of one kind; also the most that one edit makes
FIELD_VALUES = 20_000_000  # rows of one list, such as the samples of all ground motions
VARIANTS = 500

# Other files
IMPORT_BYTES = 500 * MEGABYTE  # an ETABS text model, a drawing or a workbook
WORKBOOK_BYTES = 4_000 * MEGABYTE  # unpacked, with its sheets of results
SHEET_BYTES = 500 * MEGABYTE  # unpacked, of the parts of a workbook that are read
MOTION_BYTES = 50 * MEGABYTE
DRAWING_OBJECTS = 500_000  # nested blocks can multiply without bound

# Analysis
SHELL_ELEMENTS = 1_000_000
SPRING_DIVISIONS = 10_000  # of one member on line springs
MOTION_SAMPLES = 500_000
HISTORY_STEPS = 5_000_000  # of a nonlinear history
LINK_CYCLES = 5_000  # of one protocol
SWEEP_VALUES = 10_000
