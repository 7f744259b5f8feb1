import re
from datetime import date

from django.template import Context, Template

from core.rules import formats
from core.rules.trading_time import TradingHour
from core.web.heat_map import Categories, Category, Cell, Diverging, Mark, Sequential, heat_map

DAY, SHORT_DAY, LONG_DAY = date(2027, 1, 15), date(2027, 3, 28), date(2027, 10, 31)


def one_day(values, scale):
    return heat_map("Need, MW", {TradingHour(DAY, hour): Cell(v) for hour, v in enumerate(values, 1)}, scale)


def colours(values, scale):
    squares = one_day(values, scale).days[0].squares[: len(values)]
    return [square.classes.removeprefix("heat-") for square in squares]


def html(built):
    return Template("{% heat_map built %}").render(Context({"built": built}))


def test_a_day_has_as_many_cells_as_its_clock_gives_it():
    built = heat_map("Need", {(LONG_DAY, 25): Cell(1)}, Sequential(), days=[DAY, SHORT_DAY])
    absent = [[square.classes for square in day.squares].count("heat-absent") for day in built.days]
    assert (len(built.hours), absent) == (25, [1, 2, 0])
    assert len(heat_map("Need", {}, Sequential(), days=[SHORT_DAY]).hours) == 24


def test_seven_equal_steps_run_from_the_least_figure_to_the_greatest():
    assert colours([100, 109, 110, 135, 170, None], Sequential()) == [
        *("teal-0", "teal-0", "teal-1", "teal-3", "teal-6", "blank")
    ]
    assert colours([-5, 10, 900], Sequential(hue="amber", low=0, high=70)) == [
        "amber-0",
        "amber-1",
        "amber-6",
    ]


def test_equal_figures_get_one_shade_and_one_swatch():
    assert colours([50, 50], Sequential()) == ["teal-3", "teal-3"]
    assert [paint.text for paint in one_day([50, 50], Sequential()).legend] == ["50"]
    assert colours([0], Diverging()) == ["grey"]


def test_a_diverging_scale_is_even_about_zero_and_hides_no_small_figure():
    assert colours([-90, -1, 0, 30, 31], Diverging()) == ["amber-5", "amber-1", "grey", "teal-1", "teal-3"]
    legend = one_day([-90, 30], Diverging()).legend
    assert (legend[0].text, legend[-1].text) == ("-90", "90")


def test_a_price_is_whole_in_its_cell_and_exact_in_its_tooltip():
    page = html(one_day([2499_50], Sequential(formats.uah, formats.whole_uah)))
    assert 'title="2,499.50"><span>2,500</span>' in page


def test_a_kind_and_a_mark_are_said_in_words_as_well_as_drawn():
    scale = Categories({"no": Category("Not <provided>", "red", "×")})
    page = html(heat_map("Verdicts", {(DAY, 1): Cell("no", "/hour/1/", Mark("Not final", "hatch"))}, scale))
    cell = re.search(r'<td class="heat-red heat-hatch".*?</td>', page)[0]
    assert '<a href="/hour/1/">×</a><small> Not &lt;provided&gt; · Not final</small>' in cell
    assert "Not final" in re.search(r"<figcaption>.*</figcaption>", page, re.DOTALL)[0]
