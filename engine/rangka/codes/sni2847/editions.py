"""The two editions, and where each keeps its rules."""

from collections.abc import Mapping
from typing import NamedTuple

_CLAUSES = {  # 2019, 2013
    "beams": ("Chapter 9", "Chapters 10 and 11"),
    "block": ("22.2.2.4", "10.2.7"),
    "phi": ("21.2.2", "9.3.2"),
    "phi_shear": ("21.2.1", "9.3.2.3"),
    "flexure": ("22.3", "10.2"),
    "beam_axial": ("9.5.2", "10.3.5"),
    "minimum_steel": ("9.6.1", "10.5"),
    "maximum_steel": ("9.3.3.1", "10.3.5"),
    "bar_spacing": ("25.2", "7.6"),
    "deep_beam": ("9.9", "10.7"),
    "shear": ("22.5.1", "11.1.1"),
    "shear_section": ("22.5.1.2", "11.4.7.9"),
    "root_strength": ("22.5.3.1", "11.1.2"),
    "stirrup_grade": ("20.2.2.4", "11.4.2"),
    "concrete_shear": ("22.5.5.1", "11.2.1.1"),
    "shear_in_compression": ("22.5.6.1", "11.2.1.2"),
    "shear_in_tension": ("22.5.7.1", "11.2.2.3"),
    "stirrup_shear": ("22.5.10.5.3", "11.4.7.2"),
    "minimum_stirrups": ("9.6.3", "11.4.6"),
    "stirrup_spacing": ("9.7.6.2.2", "11.4.5"),
    "threshold_torsion": ("22.7.4", "11.5.1"),
    "compatibility_torsion": ("22.7.3.2", "11.5.2.2"),
    "torsion": ("22.7.6.1", "11.5.3.6"),
    "torsion_section": ("22.7.7.1", "11.5.3.1"),
    "minimum_torsion": ("9.6.4", "11.5.5"),
    "torsion_spacing": ("9.7.6.3.3", "11.5.6.1"),
    "special_concrete": ("19.2.1.1", "21.1.4.2"),
    "special_grade": ("20.2.2.4", "21.1.5"),
    "special_beam_size": ("18.6.2.1", "21.5.1"),
    "special_beam_steel": ("18.6.3", "21.5.2"),
    "special_beam_hoops": ("18.6.4", "21.5.3"),
    "special_beam_shear": ("18.6.5", "21.5.4"),
    "intermediate_beam": ("18.4.2", "21.3.4"),
    "intermediate_beam_shear": ("18.4.2.3", "21.3.3.1"),
    "interaction": ("22.4", "10.3"),
    "axial_cap": ("22.4.2", "10.3.6"),
    "slenderness": ("6.2.5", "10.10.1"),
    "second_order": ("6.2.6", "10.10.2.1"),
    "stability_index": ("6.6.4.4.1", "10.10.5.2"),
    "critical_load": ("6.6.4.4", "10.10.6"),
    "non_sway": ("6.6.4.5", "10.10.6"),
    "sway": ("6.6.4.6", "10.10.7"),
    "column_steel": ("10.6.1.1", "10.9.1"),
    "column_stirrups": ("10.6.2", "11.4.6"),
    "ties": ("25.7.2", "7.10.5"),
    "column_size": ("18.7.2.1", "21.6.1"),
    "strong_column": ("18.7.3.2", "21.6.2.2"),
    "special_steel": ("18.7.4.1", "21.6.3.1"),
    "confinement": ("18.7.5", "21.6.4"),
    "probable_shear": ("18.7.6", "21.6.5"),
    "joint_shear": ("18.8.4", "21.7.4"),
    "joint_size": ("18.8.2", "21.7.2"),
    "wall_axial": ("11.5.3", "14.5.2"),
    "wall_shear": ("11.5.4", "11.9"),
    "wall_steel": ("11.6", "14.3"),
    "wall_spacing": ("11.7", "14.3"),
    "special_wall_steel": ("18.10.2", "21.9.2"),
    "special_wall_shear": ("18.10.4", "21.9.4"),
    "boundary_need": ("18.10.6.3", "21.9.6.3"),
    "boundary": ("18.10.6.4", "21.9.6.4"),
}


class Edition(NamedTuple):
    title: str
    year: int
    clauses: Mapping[str, str]


EDITIONS = {
    f"sni2847-{year}": Edition(f"SNI 2847:{year}", year, {rule: pair[index] for rule, pair in _CLAUSES.items()})
    for index, year in enumerate((2019, 2013))
}
LATEST = EDITIONS["sni2847-2019"]
