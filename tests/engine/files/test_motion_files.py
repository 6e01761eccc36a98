"""Records and spectra in small files made here, in every format."""

import json
import random

import numpy as np
import pytest
from openpyxl import Workbook

import rangka
from rangka import FileError
from rangka.cli.app import main

VALUES = [0.011, -0.125, 0.25, -0.375, 0.0625, 0.5, -0.031]
IN_GAL = 980.665


def wrapped(values, form, width):
    return "".join(format(value, form) + "\n" * (at % width == width - 1) for at, value in enumerate(values)) + "\n"


def rows(form, heading=""):
    return heading + "".join(form.format(t=at / 50, a=a, b=-a, n=at + 1) + "\n" for at, a in enumerate(VALUES))


def peer(count="NPTS=  7, DT= .0200 SEC,", kind="ACCELERATION TIME SERIES IN UNITS OF G", form="15.7E"):
    return f"PEER RECORD\nPalu, Station 1, 90\n{kind}\n{count}\n" + wrapped(VALUES, form, 5)


GALS = [value * IN_GAL for value in VALUES]
CSMIP = "".join(
    f"CORRECTED ACCELEROGRAM 1 CHAN  {number}: UP\n\n"
    + "".join(
        f" 7 POINTS OF {kind} DATA EQUALLY SPACED AT .020 SEC. (UNITS: {unit})\n" + wrapped(GALS, "9.5f", 4)
        for kind, unit in (("ACCEL", "CM/SEC/SEC"), ("VELOC", "CM/SEC"))
    )
    + "/& END\n"
    for number in (1, 2)
)
ESM = "EVENT_NAME: A\nSAMPLING_INTERVAL_S: 0.02\nNDATA: 7\nUNITS: cm/s^2\nDATA_TYPE: ACCELERATION\nUSER5:\n"
KNET = (
    "Origin Time  2000/01/01\nStation Code  A\nSampling Freq(Hz) 2Hz\nDuration Time(s)  2\nDir.  N-S\n"
    "Scale Factor  1961.33(gal)/200\nMemo.\n   10   30   20   20\n"
)
RECORDS = {
    "west2": peer(),
    "west1": peer("7   0.0200   NPTS, DT"),
    "touching": peer(form=".6E"),
    "fortran": peer().replace("E-", "D-"),
    "padded": peer().rstrip() + "  0.0000000E+00\n",
    "csmip": CSMIP,
    "modern": " 7 points of accel data equally spaced at .020 sec, in cm/sec2. (8f10.5)\n" + wrapped(GALS, "10.5f", 8),
    "v1": "Uncorrected Accelerogram Data\n 7 Accelerogram points at 50 pts/sec in units of g.\n"
    + wrapped(VALUES, "9.6f", 8),
    "cosmos": "Corrected acceleration (Format v01.20 with 13 text lines)\nPalu\n 64 Real-header values follow\n"
    + wrapped([-999] * 61 + [20, 1, 1], "13.6f", 6)
    + " 0 Comment line(s) follow\n 7 acceleration pts, approx 1 secs, units=cm/sec2(04),Format=(8F10.5)\n"
    + wrapped(GALS, "10.5f", 8),
    "esm": ESM + wrapped(GALS, "f", 1),
    "smc": "2 CORRECTED ACCELEROGRAM\n"
    + "*\n" * 10
    + wrapped([0] * 15 + [1, 7] + [0] * 31, "10d", 8)[:-1]
    + wrapped([1.7e38, 50] + [1.7e38] * 48, "15.7E", 5)[:-1]
    + "| a comment\n"
    + wrapped(GALS, "10.5f", 8),
    "csv": rows("{t},{a}", "time,acc (g)\n"),
    "semicolons": rows("{t};{a}", "Gempa Palu\n\nWaktu (detik);Percepatan (g)\n").replace(".", ","),
    "quoted": rows('"{t}","{a}"', '"t","a [g]"\n').replace(".", ","),
    "spaces": rows("{t} {a}", "Time (s) Accel (g)\n").replace(".", ","),
    "one": rows("{a}", "# PGA = 490 cm/s2\n# units: g, dt = 20 ms\n").replace(".", ","),
    "numbered": rows("{n}\t{t}\t{a}\t{b}\t{b}", "No\tTime\tAcc\tVel\tDisp\n-\ts\tg\tcm/s\tcm\n"),
    "notes": rows("{t};{a};checked, twice", "time;acc (g);note\n"),
    "components": rows("{t},{a},{b}", "Units: g\ntime,NS,EW\n"),
    "counted": "npts=7 dt=0.02 unit=g\n" + wrapped(VALUES, "9.4f", 3),
    "pairs": "units: g\n" + wrapped([x for at, a in enumerate(VALUES) for x in (at / 50, a)], "9.4f", 4),
}


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (path := tmp_path / "quake.txt").write_bytes(text.encode(encoding))
        return path

    return save


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("kind", RECORDS)
def test_every_format_gives_the_same_motion(saved, kind, encoding):
    motions = rangka.read_motions(saved(RECORDS[kind], encoding))
    assert len(motions) == (2 if kind in ("csmip", "components") else 1)
    assert motions[0].step == pytest.approx(0.02)
    assert motions[0].samples == pytest.approx(VALUES, abs=1e-7)


def test_knet_counts_are_scaled_and_centred(saved):
    [motion] = rangka.read_motions(saved(KNET))
    assert (motion.step, motion.samples) == (0.5, pytest.approx([-0.1, 0.1, 0, 0]))


def test_a_workbook_asks_for_its_sheet_only_if_several_have_numbers(tmp_path):
    book, path = Workbook(), tmp_path / "quake.xlsx"
    for row in [("Palu",), (), ("Time (s)", "Acc (m/s²)"), *((at / 50, a) for at, a in enumerate(VALUES))]:
        book.active.append((None, *row))
    book.save(path)
    assert rangka.read_motions(path)[0].accelerations * rangka.GRAVITY == pytest.approx(VALUES)
    book.copy_worksheet(book.active).title = "Other"
    book.save(path)
    assert rangka.preview_motions(path).sheets == ("Sheet", "Other")
    assert rangka.read_motions(path, sheet="Other")[0].step == 0.02


@pytest.mark.parametrize(
    ("text", "needs", "answers"),
    [
        (rows("{a}"), ("unit", "step"), {"step": 0.02}),
        (rows("{n} {a}"), ("unit", "step"), {"step": 0.02}),
        (rows("{t} {a}", "Peak 0.5 g\n"), ("unit",), {}),
        (rows("{t},{a}", "time,acc (0.001 g)\n"), ("unit",), {}),
        (rows("{t} {b} {a}"), ("column",), {"column": 3}),
        (wrapped(VALUES, "9.4f", 3), ("layout",), {"layout": "wrapped", "step": 0.02}),
        (rows("{a} {b}"), ("layout",), {"layout": "columns", "step": 0.02}),
    ],
)
def test_what_a_file_leaves_unsaid_is_asked(saved, text, needs, answers):
    preview = rangka.preview_motions(path := saved(text))
    assert preview.needs == needs and preview.channels and preview.lines[0] == text.splitlines()[0]
    with pytest.raises(FileError, match=r"Give --"):
        rangka.read_motions(path)
    assert rangka.read_motions(path, "g", **answers)[0].samples == pytest.approx(VALUES)


def test_a_comma_between_whole_numbers_is_asked(saved):
    assert rangka.preview_motions(path := saved("1,5\n3,25\n2,5\n")).needs == ("decimal",)
    assert rangka.read_motions(path, "g", 0.02, decimal=",")[0].samples == (1.5, 3.25, 2.5)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (peer(kind="VELOCITY TIME SERIES IN UNITS OF CM/S"), {}, "holds velocity"),
        (peer(kind="DISPLACEMENT TIME SERIES IN UNITS OF CM"), {}, "holds displacement"),
        (rows("{t},{a}", "t,x (cm/s)\n"), {"unit": "g"}, "holds velocity"),
        (rows("{a}", "# Ground displacement of the Palu record\n"), {"unit": "g"}, "holds displacement"),
        (RECORDS["esm"].replace("ACCELERATION", "VELOCITY"), {}, "holds velocity"),
        (peer("NPTS= 9, DT= .02"), {}, "announces 9 values, but 7"),
        (peer()[:-8], {}, "cut short"),
        (peer(), {"unit": "gal"}, "states its unit as g"),
        (peer(), {"step": 0.01}, "time step is 0.02"),
        (RECORDS["csv"].replace("0.06,-0.375\n", ""), {}, "Line 5: time moves on by 0.04"),
        (RECORDS["csv"].replace("0.06,", "0.04,"), {}, "Line 5: time 0.04 does not follow"),
        (RECORDS["csv"].replace("0.011", "NaN"), {}, "Line 2: each value must be a number"),
        (RECORDS["csv"].replace("0.011", "oops"), {}, "Line 2: each value must be a number"),
        (RECORDS["csv"].replace("-0.031", ""), {}, "Line 8: a value is missing"),
        ("Period (s),Sa (g)\n0,0.3\n0.5,0.7\n1,0.2\n", {}, "spectrum"),
        (RECORDS["csv"].replace("0.0,", "about 0,"), {}, "Line 2: each value must be a number"),
        (rows("{t}"), {"unit": "g", "step": 0.02}, "only times"),
        (RECORDS["csv"].replace("0.0,", '"#DIV/0!",'), {}, "Line 2: each value must be a number"),
        ("", {}, "no format"),
    ],
)
def test_refusals_name_the_file_and_the_fault(saved, text, options, message):
    with pytest.raises(FileError, match=rf"quake\.txt.*{message}"):
        rangka.read_motions(saved(text), **options)


def test_a_huge_file_is_refused(saved, monkeypatch):
    monkeypatch.setattr("rangka.files.motions.lines.MOTION_BYTES", 50)
    with pytest.raises(FileError, match="smaller file"):
        rangka.read_motions(saved(peer()))


SPECTRA = [
    "T (s),Sa (g)\n0.1,0.4\n0.5,0.8\n0.5,0.8\n2,0.2\n",
    "Frequency (Hz);PSV (cm/s);PSA (g)\n0,5;9;0,2\n2;9;0,8\n10;9;0,4\n",
    "Sa (gal)\tPeriod\n392.266\t0.1\n784.532\t0.5\n196.133\t2\n",
]


@pytest.mark.parametrize("text", SPECTRA)
def test_spectra_go_by_their_headings(saved, text):
    points = rangka.read_spectrum(saved(text)).points
    assert np.array(points) == pytest.approx(np.array([(0.1, 0.4), (0.5, 0.8), (2, 0.2)]))


def test_a_spectrum_asks_too(saved):
    assert rangka.preview_spectrum(path := saved("0 0.4 0.5\n1 0.2 0.3\n")).needs == ("column",)
    assert rangka.preview_spectrum(path, column=3).needs == ("unit",)
    assert rangka.read_spectrum(path, "g", 3).points == ((0, 0.5), (1, 0.3))
    with pytest.raises(FileError, match="negative"):
        rangka.read_spectrum(saved(RECORDS["csv"]))


def test_the_command_prints_one_channel(saved, capsys):
    command = ["record", str(saved(CSMIP)), "--unit", "gal", "--dt", "0.02", "--periods", "0,1.0"]
    assert main([*command, "--format", "json"]) == 0
    printed, told = capsys.readouterr()
    figures = json.loads(printed)
    assert (figures["dt"], figures["points"], figures["periods"]) == (0.02, 7, [0, 1])
    assert figures["pga_g"] == figures["psa_g"][0] == pytest.approx(0.5) and "2 channels" in told
    assert main([*command, "--channel", "2"]) == 0 and "Arias" in capsys.readouterr().out
    for wrong in (["--channel", "3"], ["--damping", "5"], ["--periods", "x"], ["--periods", "-1"]):
        assert main([*command, *wrong]) == 2


def test_damaged_files_give_records_or_clear_errors(tmp_path):
    chance, path = random.Random(7), tmp_path / "damaged"
    samples = [text.encode() for text in (*RECORDS.values(), KNET, *SPECTRA)]
    scraps = [b"", b"\n", b",", b";", b"\t", b'"', b".", b"-", b"0", b"e999", b"nan", b"\xff", b"\0", b" ", b"9" * 400]
    for _ in range(800):
        content = bytearray(chance.choice(samples))
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(content) + 1)
            content[at : at + chance.choice([0, 1, 1, 5, 40, 9999])] = chance.choice(scraps)
        path.write_bytes(content)
        for read in (rangka.read_motions, rangka.read_spectrum):
            try:
                assert read(path, chance.choice([None, "g"]))
            except FileError as error:
                assert "damaged" in str(error)
