import re
from html import unescape

import pytest

from repairable_kit import explorers
from repairable_kit.widgets import Readout, Row


def cells(html):
    pairs = re.findall(r"<dt>(.*?)</dt><dd>(.*?)</dd>", html)
    return {unescape(name).strip(): re.sub("<.*?>", "", value).strip() for name, value in pairs}


def test_the_live_readout_shows_the_published_numbers():
    explorer = explorers.sawtooth()
    shown = list(cells(explorer.readout.html()).values())
    assert shown == ["4.862 units", "9.001 units", "5", "1,684.50 $/yr"]
    explorer.set(D=480)
    assert "3,369.00 $/yr" in cells(explorer.readout.html()).values()


@pytest.mark.parametrize(
    ("unit", "values", "shown"),
    [
        ("$/yr", [108.3, 11.7, 0.0], ["108.30", "11.70", "0.00"]),
        ("$/yr", [6.8e8, 1234.56], ["680,000,000", "1,235"]),
        ("$/yr", [12.5, 0.003456], ["12.50", "0.003456"]),
        ("units", [19.19341, 9.5967, 3], ["19.193", "9.597", "3"]),
        ("units", [1234.5, 1.234e-7, -0.0], ["1,234.50", "1.234e-07", "0.00"]),
        ("units", [20.0, 5.0, None, "5 ± 1"], ["20", "5", "–", "5 ± 1"]),
        ("", [0.4, 5.0, 108.3], ["0.4", "5", "108.30"]),
    ],
)
def test_numbers_of_one_unit_share_their_decimals(unit, values, shown):
    line = [(f"x{place}", value, unit) for place, value in enumerate(values)]
    readout = Readout([[*line, ("other", 0.1234, "yr")]])
    expected = [f"{text} {unit}".strip() for text in shown] + ["0.1234 yr"]
    assert list(cells(readout.html()).values()) == expected
    assert re.findall("= ([^;]*)", str(readout)) == expected


def test_words_stay_text():
    odd = "<img src=x>"
    html = Readout([Row(odd, [(odd, odd, odd)])], odd).html()
    assert "<img" not in html and unescape(html).count(odd) == 5
