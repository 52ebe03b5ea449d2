import pytest

SAVED = {"save": "", "name": "Banan", "acknowledge_minutes": 2, "receipt_minutes": 5}


def test_the_margin_for_an_overdue_train_is_set_per_railway(line):
    browser, address = line.browser("ADM"), line.page("settings")
    assert browser.get(address).context["form"]["overdue_minutes"].value() == 10
    browser.post(address, SAVED | {"overdue_minutes": 25})
    assert line.member("A").railway.overdue_minutes == 25
    browser.post(address, SAVED | {"receipt_minutes": 7})
    railway = line.member("A").railway
    assert (railway.receipt_minutes, railway.overdue_minutes) == (7, 25)


@pytest.mark.parametrize("minutes", ["0", "121", "snart"])
def test_an_unusable_margin_is_not_saved(line, minutes):
    response = line.browser("ADM").post(line.page("settings"), SAVED | {"overdue_minutes": minutes})
    assert list(response.context["form"].errors) == ["overdue_minutes"]
    assert line.member("A").railway.overdue_minutes == 10
