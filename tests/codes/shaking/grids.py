"""An invented ShakeMap over Chiang Rai. Shaking doubles to the east, and trebles to the south."""

COLUMNS = {
    3: ("LON", "LAT", "PGA", "PGV", "MMI", "PSA03", "PSA10", "PSA30", "STDPGA"),
    4: ("LON", "LAT", "MMI", "PGA", "PGV", "PSA03", "PSA10", "PSA30"),
}
PERCENT_OF_G = {"PGA": 10, "PSA03": 20, "PSA10": 8, "PSA30": 2}


def grid_xml(version=3):
    names, unit = COLUMNS[version], "pctg" if version == 3 else "%g"
    fields = "".join(
        f'<grid_field index="{at}" name="{name}" units="{unit if name in PERCENT_OF_G else ""}"/>'
        for at, name in enumerate(names, 1)
    )
    rows = []
    for times, (east, north) in enumerate([(99, 20), (100, 20), (99, 19), (100, 19)], 1):
        values = {name: times * value for name, value in PERCENT_OF_G.items()}
        values |= {"LON": east, "LAT": north, "PGV": 7, "MMI": 6, "STDPGA": 0.4}
        rows.append(" ".join(str(values[name]) for name in names) + "\n")
    return (
        '<shakemap_grid xmlns="http://earthquake.usgs.gov/eqcenter/shakemap">'
        '<event event_id="drill" magnitude="6.5" event_description="A drill"/>'
        f'<grid_specification nlon="2" nlat="2"/>{fields}<grid_data>\n{"".join(rows)}</grid_data>'
        "</shakemap_grid>"
    ).encode()
