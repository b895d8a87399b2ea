import pytest

from codes.dynamics.records import read_at2, read_record
from codes.errors import Refused

VALUES = [0.01, -0.0025, 0.1, 0, -0.1, 0.03]
BODY = " .10E-01 -.25E-02 .10E+00 .00E+00 -.10E+00\n .30E-01\n"
IN_G = "ACCELERATION TIME SERIES IN UNITS OF G"


def at2(line3=IN_G, line4="NPTS= 6, DT= .0100 SEC", body=BODY):
    return f"PEER\nmade up\n{line3}\n{line4}\n{body}"


def columns(row="{},{}", heading="", factor=1):
    return heading + "\n".join(row.format(i / 100, value * factor) for i, value in enumerate(VALUES))


@pytest.mark.parametrize(
    "text",
    [
        at2(line4="NPTS=     6, DT= .01000 SEC"),
        at2(line4="NPTS=      6, DT=   .0100 SEC,"),
        at2(line4="NPTS=      6, DT=   .0100 SEC,   0 POLE @    25.00000 HZ"),
        at2(line4="6    0.0100    NPTS, DT"),
        at2(line4="NPTS=      6, dt=  .01000"),
        at2().replace("\n", "\r\n"),
        at2(body=BODY.replace("\n", "") + " 9 9"),
        at2(body=BODY.replace(" -", "-")),
        at2("ACCELERATION TIME HISTORY IN UNITS OF G. FILTER POINTS: HP=0.1 Hz LP=40.0 Hz"),
        "\ufeff\n# a comment\n" + at2(),
        columns(),
        columns("{} {}", "time (s) acceleration (g)\n"),
        columns("{};{}").replace(".", ","),
        columns("{}\t{}").replace(".", ","),
        columns('"{}","{}"'),
    ],
)
def test_every_layout_gives_the_same_record(text):
    record = read_record(text)
    assert (record.dt_s, record.acceleration_g.tolist()) == (0.01, VALUES)


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (at2(body=".1 .2 .1 0 -.1"), "promises 6 values, but the file has 5"),
        (at2(body=BODY.removesuffix("E-01\n")), "cut off"),
        (at2(line4="NPTS= 6, DT= 0 SEC"), "time step"),
        (at2(line4="NPTS= 6"), "time step"),
        (at2(line4="6 NPTS, DT"), "time step"),
        (at2(line4="NPTS= 999999999, DT= .01"), "200,000"),
        (at2("VELOCITY TIME SERIES IN UNITS OF CM/S"), "not velocities"),
        (at2("DISPLACEMENT TIME SERIES IN UNITS OF CM"), "not velocities"),
        (at2("ACCELERATION TIME SERIES IN UNITS OF CM/S/S"), "to be read in g"),
        (at2(body=".1 .2 nan 0 0 0"), "Line 5"),
        (at2() * 2, "more than one"),
        (BODY, "No AT2 header"),
    ],
)
def test_a_faulty_at2_file_is_refused(text, why):
    with pytest.raises(Refused, match=f"at2: .*{why}"):
        read_at2(text)


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (columns().replace("0.03,0\n", ""), "Line 4: the times"),
        (columns("{},{},0.5"), "two numbers"),
        (columns(heading="time,velocity\n"), "not velocities"),
        (columns(heading="t,a (m/s2)\n"), "to be read in g"),
        (columns(factor=981), "Check the unit"),
        (columns().replace("0.0,", "#N/A,", 1), "Line 1: .* not a number"),
        ("", "not 0"),
    ],
)
def test_faulty_columns_are_refused(text, why):
    with pytest.raises(Refused, match=why):
        read_record(text)


def test_other_units_are_converted():
    assert read_record(columns(factor=981), unit="cm/s2").acceleration_g == pytest.approx(VALUES)
    with pytest.raises(Refused, match="Check the unit"):
        read_record(columns(), unit="cm/s2")
