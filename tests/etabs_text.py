"""Small ETABS text models, written for these tests."""

import rangka
from rangka.model.notes import ImportNote

# One bay of 6 x 5 m and two stories, with a wall on one side.
NEW = """
$ PROGRAM INFORMATION
  PROGRAM "ETABS" VERSION "21.1.0"
  UNITS "KN" "M" "C"
  STORY "Atap" HEIGHT 3 SIMILARTO "L1"
  STORY "L1" HEIGHT 4 MASTERSTORY "Yes"
  STORY "Dasar" ELEV -1
  GRIDSYSTEM "G1" TYPE "CARTESIAN"
  GRID "G1" LABEL "A" DIR "X" COORD 0
  GRID "G1" LABEL "B" DIR "X" COORD 6
  GRID "G1" LABEL "1" DIR "Y" COORD 0
  DIAPHRAGM "D1" TYPE RIGID
  MATERIAL "Beton" TYPE "Concrete" WEIGHTPERVOLUME 24
  MATERIAL "Beton" SYMTYPE "Isotropic" E 2.5E+07 U 0.2 A 1E-05
  MATERIAL "Beton" FC 30000
  FRAMESECTION "K 16""\" MATERIAL "Beton" SHAPE "Concrete Rectangular" D 0.4 B 0.4
  FRAMESECTION "Balok" MATERIAL "Beton" SHAPE "Concrete Rectangular" D 0.5 B 0.3
  FRAMESECTION "Balok" I3MOD 0.35
  SHELLPROP "Pelat" PROPTYPE "Slab" MATERIAL "Beton" MODELINGTYPE "Membrane" SLABTHICKNESS 0.12
  SHELLPROP "Dinding" PROPTYPE "Wall" MATERIAL "Beton" MODELINGTYPE "ShellThin" WALLTHICKNESS 0.2
  POINT "1" 0 0
  POINT "2" 6 0
  POINT "3" 6 5
  POINT "4" 0 5
  LINE "C2" COLUMN "2" "2" 1
  LINE "C3" COLUMN "3" "3" 1
  LINE "B1" BEAM "1" "2" 0
  LINE "B2" BEAM "2" "3" 0
  LINE "B3" BEAM "4" "3" 0
  AREA "F1" FLOOR 4 "1" "2" "3" "4" 0 0 0 0
  AREA "W1" PANEL 4 "1" "4" "4" "1" 1 1 0 0
{assignments}
  LOADPATTERN "D" TYPE "Dead" SELFWEIGHT 1
  LOADPATTERN "L" TYPE "Live" SELFWEIGHT 0
  LOADPATTERN "E" TYPE "Seismic" SELFWEIGHT 0
  SEISMIC "E" "User Coefficient" DIR "X" TOPSTORY "Atap" BOTTOMSTORY "Dasar" SHEARCOEFF 0.1 HEIGHTEXPONENT 1
  AREALOAD "F1" "L1" TYPE "UNIFF" DIR "GRAV" LC "L" FVAL 2.5
  LINELOAD "B2" "L1" TYPE "TRAPF" DIR "GRAV" LC "L" FSTART 4 FEND 8 RDSTART 0 RDEND 0.5
  POINTLOAD "3" "Atap" TYPE "FORCE" LC "L" FX 7 FZ -10
  MASSSOURCE "M" INCLUDEELEMENTS "Yes" INCLUDEADDEDMASS "Yes" INCLUDELOADS "Yes" LUMPATSTORIES "Yes" ISDEFAULT "Yes"
  MASSSOURCELOAD "M" "L" 0.25
  FUNCTION "S" FUNCTYPE "SPECTRUM" SPECTYPE "USER"
  FUNCTION "S" TIMEVAL "0 0.5  10 0.5"
  LOADCASE "Modal" TYPE "Modal - Eigen" MAXMODES 6
  LOADCASE "D" TYPE "Linear Static" INITCOND "PRESET"
  LOADCASE "D" LOADPAT "D" SF 1
  LOADCASE "RX" TYPE "Response Spectrum"
  LOADCASE "RX" ACCEL "U1" FUNC "S" SF 4.903325
  COMBO "U" TYPE "Linear Add"
  COMBO "U" LOADCASE "D" SF 1.2
  COMBO "U" LOADCASE "L" SF 1.6
  COMBO "Gempa" TYPE "Linear Add"
  COMBO "Gempa" LOADCOMBO "U" SF 1
  COMBO "Gempa" LOADCASE "RX" SF 1
""".format(
    assignments="\n".join(
        [f'  POINTASSIGN "{point}" "Dasar" RESTRAINT "UX UY UZ RX RY RZ"' for point in "1234"]
        + [
            line
            for story in ("L1", "Atap")
            for line in (
                *(f'  LINEASSIGN "{label}" "{story}" SECTION "K 16"""' for label in ("C2", "C3")),
                *(f'  LINEASSIGN "{label}" "{story}" SECTION "Balok" CARDINALPT 8' for label in ("B1", "B2", "B3")),
                f'  AREAASSIGN "F1" "{story}" SECTION "Pelat" DIAPH "D1"',
                f'  AREAASSIGN "W1" "{story}" SECTION "Dinding" PIER "P1"',
            )
        ]
    )
)

# A cantilever of version 9, in kips and inches, with 0.1 kip s2/in on top.
OLD = """
  PROGRAM "ETABS" VERSION "9.7.4"
  UNITS "KIP" "IN"
  STORY "ROOF" HEIGHT 120
  STORY "BASE" ELEV 0
  MATERIAL "STEEL" M 0 W 0 TYPE "ISOTROPIC" E 29000 U 0.3 A 6.5E-06
  MATERIAL "STEEL" DESIGNTYPE "STEEL" FY 50 FU 65
  FRAMESECTION "W14X90" MATERIAL "STEEL" SHAPE "W14X90"
  FRAMESECTION "W14X90" A2MOD 0 A3MOD 0
  POINT "1" 0 0
  LINE "C1" COLUMN "1" "1" 1
  POINTASSIGN "1" "BASE" RESTRAINT "UX UY UZ RX RY RZ"
  POINTASSIGN "1" "ROOF" MASSUXUY 0.1
  LINEASSIGN "C1" "ROOF" SECTION "W14X90" ANG 0 MESH "POINTSANDLINES"
  LOADCASE "PUSH" TYPE "OTHER" SELFWEIGHT 0
  POINTLOAD "1" "ROOF" TYPE "FORCE" LC "PUSH" FX 10
  MASSOPTIONS GRAVITY 386.0886 SOURCE "MASS" LATERALONLY "YES" STORYLEVELONLY "YES"
  DYNAMICS MODES 2 MODETYPE "EIGEN"
  FUNCTION "FLAT" FUNCTYPE "SPECTRUM" SPECTYPE "USER"
  FUNCTION "FLAT" TIMEVAL "0 1 5 1"
  RSCASE "SPECX" DAMP 0.05 FUNC1 "FLAT" SF1 100
  COMBO "BOTH" TYPE "ADD"
  COMBO "BOTH" LOAD "PUSH" SF 2
  COMBO "BOTH" SPEC "SPECX" SF 1
"""


def imported(folder, text, more="", encoding="utf-8", name="model.e2k"):
    (folder / name).write_bytes(f"{text}\n{more}\n$ LOG\n  END\n".encode(encoding))
    return rangka.load(folder / name).model


def notes(model):
    """Those that affect results, by subject."""
    return {note.subject: note for note in model.all(ImportNote).values() if note.changes_results}
