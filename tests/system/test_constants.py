"""The stresses hardly depend on the constants that are chosen, and not derived."""

import constants
import pytest
from helpers import case

# A tip takes up load at the first angle, and a short contact is near a fillet in the second pair
CASES = [("spur-involute", [3.6, 4.6]), ("crossed", [-4.0, 0.0])]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "at"), CASES)
def test_a_fifth_more_or_less_of_each_changes_little(name, at):
    given = case(name, analysis__resolution="coarse")
    usual = constants.figures(given, at)
    for factor in (0.8, 1.2):
        root, pressure, tip, stiffness, _ = constants.changes(
            given, usual, constants.CONSTANTS, factor, at
        )
        assert max(root, pressure, stiffness) < 0.01 and tip < 0.06
    # The constants do act
    assert constants.changes(given, usual, ["_CONTACT_ZONE"], 10, at)[0] > 0.01
