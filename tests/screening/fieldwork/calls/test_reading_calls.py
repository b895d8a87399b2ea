from datetime import UTC, datetime

import pytest
from django.utils import timezone

from screening.buildings.models import Response
from screening.fieldwork.calls.complaints import read_complaint
from screening.fieldwork.calls.reading import phone_links, read_call
from screening.fieldwork.models.calls import Severity

MARCH = Response(struck_at=datetime(2025, 3, 28, 6, 20, tzinfo=UTC))

COLLAPSES = """ตึกถล่ม|อาคารกำลังก่อสร้างพังถล่มลงมา|บ้านพังทั้งหลัง|มีคนติดอยู่ใต้ซาก|ตึกถล่มไม่มีคนเจ็บ|ไม่มีคนเจ็บ ตึกถล่ม
ฝ้าร่วง ตึกถล่ม|หลังคาถล่ม|พื้นและเพดานถล่ม|ตึกกำลังจะถล่ม|ตึกถลม|ฝ้าถล่มทับคน|ไม่รู้ว่ามีคนติดไหม|ชั้น 3 ทรุดลงมา|ตึก​ถ​ล่ม
กลัวมาก ตึกถล่มแล้ว|อาคารจอดรถพัง|โครงสร้างพัง|ตึกหักครึ่ง
The building collapsed|partial collapse of the car park|no injuries, roof caved in
people trapped|It may have collapsed|not fully collapsed|the floor and ceiling collapsed
บ้านปูนถล่ม|ตึกสตง.พังแล้ว|ตึก B พัง|ชั้นบนทับชั้นล่าง|มีผู้เสียชีวิต|ติดอยู่ในห้อง|stuck under the slab
top floor fell onto the one below|COLAPSED|The house fell down
ตึกน่าจะถล่มไปแล้ว|อาคารข้างๆ คงจะถล่มแล้ว|ทางเชื่อมระหว่างตึกขาด|เครนล้มทับอาคาร|พื้นชั้น 3 ทะลุลงไป|ตึกเหลือแต่ซาก
อาคารทรุดลงไปหนึ่งชั้น|ตึกหายไปทั้งตึก|half of the building is gone|ground floor is crushed
the roof is on the ground|people can't get out
ceiling fell and then the building came down|No power. Collapsed stairs"""
LESSER = {
    Severity.STRUCTURE: "เสาร้าว|รอยร้าวที่คาน|ตึกเอียง|cracks in the columns|the tower is leaning",
    Severity.FALLING: "กลัวตึกจะถล่ม|กลัวบ้านพัง|เกรงว่าจะเกิดการถล่ม|เสี่ยงถล่ม|might collapse"
    "|ฝ้าถล่ม|คอนโดประตูพัง|บ้านสั่นของพัง|ฝ้าในห้องถล่มลงมา"
    "|ฝ้าเพดานชั้น 3 พังลงมา|รั้วพังถล่ม|กระเบื้องหลุด|ceiling fell|the ceiling has collapsed"
    "|ceiling tiles came down",
    Severity.CRACKS: "ผนังร้าว ไม่ถล่ม|ร้าวแต่ไม่ได้ถล่ม|ผนังร้าว ไม่มีคนติด|เสาไม่ร้าว ผนังร้าว|วันเสาร์เห็นผนังร้าว"
    "|cracks, no collapse|cracked but hasn't collapsed"
    "|cracks, nobody is trapped|no sign of collapse, one crack",
    Severity.UNCLEAR: "|ขอให้มาตรวจ|ไม่มีคนติดต่อมา|ขอคนติดต่อกลับ"
    "|ไม่มีผู้เสียชีวิต|รถล้ม|ยังไม่ถล่ม|มีคนติดในลิฟต์|trapped in the lift",
}


def test_collapse_is_found_in_either_language():
    texts = COLLAPSES.replace("\n", "|").split("|")
    assert [text for text in texts if not read_complaint(text).collapse] == []


@pytest.mark.parametrize("severity", LESSER)
def test_a_denial_a_fear_or_a_fallen_ceiling_is_no_collapse(severity):
    read = {text: tuple(read_complaint(text)) for text in LESSER[severity].split("|")}
    assert {text: report for text, report in read.items() if report != (False, severity)} == {}


@pytest.mark.parametrize(
    "text",
    [
        "13.7563, 100.5018",
        "100.5018,13.7563",
        "(13.7563 100.5018)",
        "๑๓.๗๕๖๓, ๑๐๐.๕๐๑๘",
        "lat: 13.7563, lng: 100.5018",
        "13.7563° N, 100.5018° E",
        "13°45'22.68\"N 100°30'06.48\"E",
        "https://www.google.com/maps/@13.7563,100.5018,17z",
        "https://www.google.com/maps/place/X/@13.9,100.9,17z/data=!3m1!8m2!3d13.7563!4d100.5018",
        "https://maps.google.com/?q=13.7563%2C100.5018",
    ],
)
def test_a_position_is_read_as_people_paste_it(text):
    call, errors = read_call(MARCH, {"position": text})
    assert (errors, call.latitude, call.longitude) == ({}, pytest.approx(13.7563), pytest.approx(100.5018))


@pytest.mark.parametrize(
    "text",
    [
        "2/4/2568 13:20",
        "2/4/68 13.20 น.",
        "2 เม.ย. 2568 เวลา 13.20 น.",
        "๒ เม.ย. ๖๘ ๑๓:๒๐",
        "2568-04-02 13:20",
        "1968-04-02 13:20:00",
        "4/2/2025 1:20 PM",  # 4 February would be before the earthquake
        "2025-04-02 06:20:00.453003+00",
        "2025-04-02T13:20:00+07:00",
    ],
)
def test_a_time_is_read_in_either_era(text):
    call, errors = read_call(MARCH, {"name": "A tower", "called_at": text})
    assert (errors, f"{timezone.localtime(call.called_at):%F %R}") == ({}, "2025-04-02 13:20")


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("position", "https://maps.app.goo.gl/abc"),
        ("position", "51.5, 0.12"),
        ("position", "19.91, 99.83"),
        ("position", "near the market"),
        ("called_at", "1/1/2568"),
        ("called_at", "2/4/2568 25:70"),
        ("called_at", "9999-12-31T23:59:59-12:00"),
        ("district", "Nowhere"),
    ],
)
def test_what_cannot_be_read_is_named(key, text):
    call, errors = read_call(MARCH, {"name": "A tower", "province": "กทม", key: text})
    assert (list(errors), call.latitude, call.province) == ([key], None, "10")


def test_phone_numbers_get_their_zero_back_and_leave_the_address():
    written = ("800000001", "66800000001", "+66 80 000 0001", "080-000-0001", "800000001.0", "๐๘๐๐๐๐๐๐๐๑")
    assert {read_call(MARCH, {"caller_phone": each})[0].caller_phone for each in written} == {"0800000001"}
    call, _ = read_call(MARCH, {"address": "12 ซอย 3 โทร 080-000-0002", "caller_phone": "20000001"})
    assert (call.address, phone_links(call.caller_phone)) == ("12 ซอย 3", ["020000001", "0800000002"])
