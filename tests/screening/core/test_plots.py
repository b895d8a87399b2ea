from django.template import Context, Template

from screening.core.plots import Axis, Plot, Rule, Series, lay_out


def test_points_land_where_the_ticks_say():
    drawn = lay_out(Plot("", Axis(""), Axis("", log=True), [Series([0, 2, 4], [0.01, 0.1, 1])]))
    across, up = ({text: at for at, text in drawn[axis]} for axis in ("x_ticks", "y_ticks"))
    assert drawn["series"][0]["points"] == [
        (across["0"], up["0.01"]),
        (across["2"], up["0.1"]),
        (across["4"], up["1"]),
    ]


def test_values_that_cannot_be_drawn_are_left_out():
    series = Series([1, 2, 3], [0, float("nan"), 5])
    assert len(lay_out(Plot("", Axis(""), Axis("", log=True), [series]))["series"][0]["points"]) == 1


def test_a_rule_widens_the_axis_and_labels_stay_text():
    chart = Plot("<b>", Axis("x", rules=[Rule(10, "<i>")]), Axis("y"), [Series([0, 1], [3, 3], "<u>")])
    html = Template("{% plot chart %}").render(Context({"chart": chart}))
    assert all(f"&lt;{tag}&gt;" in html and f"<{tag}>" not in html for tag in "biu")
