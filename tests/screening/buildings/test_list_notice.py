from tests.rows import add_rows


def test_the_list_shows_a_notice_and_offers_its_filter(client_of, organisation, manager):
    add_rows(organisation, name="Cracked hall", notice="red")
    add_rows(organisation, name="Quiet shed")
    client = client_of(manager)
    page = client.get("/buildings/").text
    assert page.count("notice-mark notice-red") == 1 and 'id="id_notice"' in page
    page = client.get("/buildings/?notice=red").text
    assert "Cracked hall" in page and "Quiet shed" not in page
