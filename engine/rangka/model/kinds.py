"""Every kind of record a model holds. A kind listed here is saved, compared, tabled and edited."""

from rangka.model.cases import CASE_COLLECTIONS, Combination, Information, MassSource, Options, Spectrum, SpectrumCase
from rangka.model.geometry import Diaphragm, Floor, Frame, GridLine, Group, Joint, Opening, Story
from rangka.model.loads import AreaLoad, JointLoad, LineLoad, Pattern, PointLoad, StoryLoad
from rangka.model.systems import Bracing, Outrigger
from rangka.records import Record
from rangka.sections.materials import Material
from rangka.sections.section import Section, Slab

_ALL: tuple[type[Record], ...] = (
    *(Information, Options, GridLine, Story, Material, Section, Slab, Diaphragm),
    *(Joint, Frame, Floor, Opening, Bracing, Outrigger, Group),
    *(Pattern, JointLoad, StoryLoad, PointLoad, LineLoad, AreaLoad),
    *(MassSource, Spectrum, SpectrumCase, Combination),
)
KINDS = {kind.collection: kind for kind in _ALL}
# The collections in which a name must be unique, where that is more than a record's own.
NAMESPACES = {name: shared for shared in (CASE_COLLECTIONS, ("bracings", "outriggers")) for name in shared}
