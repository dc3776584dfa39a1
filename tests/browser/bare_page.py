"""What the tests of the board and of the loop share."""


def watched_page(browser, height):
    """The body of a fixture: a page that must end with no script error."""
    page, errors = browser.new_page(viewport={"width": 1000, "height": height}), []
    page.on("pageerror", errors.append)
    yield page
    page.close()
    assert not errors


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
