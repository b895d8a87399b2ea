import pytest

from benchmarks.calls import invent_calls, mistakes
from codes.thailand.outlines import district_centre
from screening.fieldwork.calls import grouping
from screening.fieldwork.calls.intake import receive_calls
from screening.fieldwork.calls.reading import read_call
from screening.fieldwork.models import Call
from tests.cast import make_building, make_campus_record

CENTRE = "{}, {}".format(*district_centre("1030"))


def at(metres):
    return f"{13.8123 + metres / 111_195:.6f}, 100.5567"


def named(name, **more):
    return {"name": name, "district": "จตุจักร"} | more


def house(address, **more):
    return {"address": address, "district": "จตุจักร"} | more


SAME = [
    (named("คอนโดศรีนคร เพลส"), named("สรีนครเพลส ชั้น 12")),
    (named("The Example Tower A"), named("example building a")),
    (named("ศรีนครเพลส ตึกบี"), named("ศรีนครเพลส", complaint="อาคาร B ผนังร้าว")),
    (named("ร.ร.บ้านตัวอย่าง อาคาร ๑"), named("อาคารเรียน 1 โรงเรียนบ้านตัวอย่าง")),
    (named("ศรีนครเพลส"), named("ศรีนครเพลส", complaint="ตึก 8 ชั้น ผนังร้าว")),
    (named("ศรีนครเพลส", position=at(0)), {"name": "ศรีนครเพลส", "position": at(80)}),
    (named("ศรีนครเพลส", position=at(0)), named("ศรีนครเพลส", position=CENTRE)),
    (named("Example Residence", position=at(0)), named("Exmple Residence", position=at(20))),
    (named("คอนโดศรีนคร", address="9/101 ถนนพหลโยธิน"), named("คอนโดศรีนคร", address="9/202 ถ.พหลโยธิน")),
    (house("เลขที่ 12/3 ซ.ตัวอย่าง 5"), {"address": "12/3 ซอยตัวอย่าง ๕ เขตจตุจักร กรุงเทพฯ 10900"}),
    ({"position": at(0)}, {"position": at(5)}),
    ({"building_reference": "X-1"}, named("ศรีนครเพลส", building_reference="X-1")),
]
APART = [
    (named("Example Tower A", position=at(0)), named("Example Tower B", position=at(3))),
    (named("ศรีนคร อาคาร 1", address="9 ซอย 5"), named("ศรีนคร อาคาร 2", address="9 ซอย 5")),
    (named("ศรีนคร อาคาร ก"), named("ศรีนคร อาคาร ข")),
    (named("ศรีนครเพลสเอ", position=at(0)), named("ศรีนครเพลสบี", position=at(3))),
    (named("ศรีนคร ตึกเหนือ", position=at(0)), named("ศรีนคร ตึกใต้", position=at(3))),
    (named("ศรีนคร 1 อาคาร 2"), named("ศรีนคร 2 อาคาร 1")),
    (named("ศรีนคร ตึก A"), named("ศรีนคร")),
    (named("ศรีนคร", complaint="ตึกAร้าว"), named("ศรีนคร", complaint="ตึกBร้าว")),
    (named("Example Tower"), named("Example Condo")),
    (named("ศรีนครเพลส"), named("ศรีนครเพลส", district="ดินแดง")),
    ({"name": "ศรีนครเพลส"}, {"name": "ศรีนครเพลส"}),
    (named("ศรีนครเพลส", position=at(0)), named("ศรีนครเพลส", position=at(300))),
    (named("ศรีนครเพลส", address="ซอยตัวอย่าง 1"), named("ศรีนครเพลส", address="ซอยตัวอย่าง 11")),
    (named("อาคารเรียน 1"), named("อาคารเรียน 1")),
    (named("บ้านพักอาศัย"), named("บ้านพักอาศัย")),
    (named("7-Eleven"), named("7-Eleven")),
    (named("หมู่บ้านศรีนคร"), named("หมู่บ้านศรีนคร")),
    (named("โรงอาหาร", address="9 ซอย 5"), named("หอประชุม", address="9 ซอย 5")),
    (house("12/3 ซอย 5", position=at(0)), house("12/4 ซอย 5", position=at(4))),
    (house("12 หมู่ 3 ต.หนึ่ง"), house("12 หมู่ 3 ต.สอง")),
    (house("ถนนพหลโยธิน"), house("ถนนพหลโยธิน")),
    (house("9 ซอย 5", complaint="tower A cracked"), house("9 ซอย 5", complaint="tower B cracked")),
    ({"position": CENTRE}, {"position": CENTRE}),
    ({"position": at(0)}, {"position": at(0)}),
    (named("ศรีนคร อาคาร 1", building_reference="X"), named("ศรีนคร อาคาร 2", building_reference="X")),
]


@pytest.mark.parametrize(("pairs", "cases"), [(SAME, 1), (APART, 2)])
def test_calls_share_a_case_only_when_they_are_surely_about_one_building(response, call, pairs, cases):
    wrong = []
    for pair in pairs:
        for first, second in (pair, pair[::-1]):
            if len({call(**first), call(**second)}) != cases:
                wrong.append((first, second))
            response.cases.all().delete()
    assert wrong == []


def test_calls_that_fit_two_namesakes_gather_in_a_case_of_their_own(call):
    namesakes = {call(**named("ศรีนครเพลส", position=at(metres))) for metres in (0, 500)}
    vague = call(**named("ศรีนครเพลส"))
    assert vague.unsure
    assert vague not in namesakes
    assert call(**named("ศรีนคร เพลส")) == vague


def test_a_case_is_matched_to_the_inventory_only_where_that_is_sure(organisation, call):
    first, second = (
        make_building(
            organisation, name=f"อาคารเรียน {number}", campus="โรงเรียนตัวอย่าง", reference=f"S{number}"
        )
        for number in (1, 2)
    )
    place = {"district": "เมืองเชียงราย"}
    case = call(name="ร.ร.ตัวอย่าง อาคาร 1", **place)
    assert (case.building, case.latitude, case.grounds["people"]) == (first, 19.912, 280)
    assert call(building_reference="S1") == case
    assert call(building_reference="S2").building == second
    assert call(name="โรงเรียนตัวอย่าง", **place).building is None
    assert call(name="อาคารเรียน 1", **place).building is None
    assert call(building_reference="S1", name="อาคาร 3", **place).building is None
    make_campus_record(organisation, "โรงเรียนอื่น", reference="C")
    on_campus = call(building_reference="C", name="อาคาร 4")
    assert (on_campus.building, on_campus.name, on_campus.district) == (None, "โรงเรียนอื่น อาคาร 4", "5705")


def test_invented_calls_hide_no_building(response):
    keys = ("ticket", "name", "address", "district", "position", "complaint", "caller_phone")
    rows = [dict(zip(keys, row, strict=True), province="10") for row in invent_calls(600, 150)]
    receive_calls(response, [read_call(response, row)[0] for row in rows])
    found = mistakes(Call.objects.values_list("ticket", "case"))
    assert found["hidden"] == 0
    assert found["cases"] < 210


@pytest.mark.parametrize(
    "said",
    [
        lambda n: {"name": "ศรีนครเพลส", "address": f"{n} ซอย 1"},
        lambda n: {"name": f"Example {chr(0xE01 + n % 40)}า{chr(0xE01 + n // 40)}า", "address": "9 ซอย 1"},
        lambda n: {},
    ],
)
def test_comparisons_grow_with_the_calls_even_in_a_crowd(response, monkeypatch, said):
    compared, likeness = [], grouping.likeness
    monkeypatch.setattr(grouping, "likeness", lambda *pair: compared.append(1) or likeness(*pair))
    crowd = [Call(**said(n), latitude=13.8123 + n % 50 * 1e-6, longitude=100.5567) for n in range(600)]
    receive_calls(response, crowd)
    assert 0 < len(compared) < 20 * len(crowd)  # every pair would make it 300 a call
