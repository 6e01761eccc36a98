"""Physical quantities, the unit systems users see, and the numbers they type."""

from rangka.units.quantities import BASE, GRAVITY, SYSTEMS, Quantity, UnitSystem, unit_system
from rangka.units.typed import format_number, parse_number

__all__ = ["BASE", "GRAVITY", "SYSTEMS", "Quantity", "UnitSystem", "format_number", "parse_number", "unit_system"]
