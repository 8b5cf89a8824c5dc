"""The browser's own ways out of a screen with unsaved work. tests/views/test_unsaved.py has the others."""

from urllib.parse import urlsplit

from tests.browser.looking import keep_picture

QUESTION = "Leave without saving?"


def test_the_browsers_back_and_a_typed_address_ask_first(vault, open_app):
    tab = open_app()
    home = tab.page.url
    tab.tap("I fell or nearly fell")
    tab.tap("I nearly fell")
    tab.fill("Where and how", "By the door")

    tab.page.go_back()
    tab.sees(QUESTION)
    keep_picture(tab, "leaving")
    tab.tap("Stay here")
    tab.sees("I nearly fell")
    tab.until(lambda: urlsplit(tab.page.url).path == "/fall", "the address to be put back")

    tab.open(f"{home}settings")
    tab.sees(QUESTION)
    tab.tap("Leave and lose it")
    tab.sees("My data")
    tab.until(lambda: urlsplit(tab.page.url).path == "/settings", "the address to follow")
