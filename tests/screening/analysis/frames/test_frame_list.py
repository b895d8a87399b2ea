from tests.cast import make_building
from tests.screening.analysis.fragility.runs import MEASURED
from tests.screening.analysis.frames.frames import save_tiny


def test_only_buildings_with_a_frame_are_listed_once_each_newest_first(organisation, engineer, client_of):
    client = client_of(engineer)
    first, second, _without = (make_building(organisation, MEASURED) for _ in range(3))
    assert "No frames yet" in client.get("/frames/").text
    for building in (first, second, second):
        save_tiny(building, engineer)
    reply = client.get("/frames/")
    assert list(reply.context["page"]) == [second, first]
    assert f'href="/frames/{first.uid}/"' in reply.text
