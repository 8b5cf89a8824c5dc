"""A notice moves and covers nothing, and can still be read and undone. test_access.py tries every route."""

from tests.browser.looking import boxes, keep_picture, notice_faults, show_as


def test_a_notice_lies_in_free_space_or_else_over_the_title_from_where_it_opens(hooks, vault, open_app):
    tab = open_app()
    tab.go("/nowhere")
    tab.sees("Not here")
    for view, at_foot in (("desktop", True), ("narrow", False), ("large-text", False)):
        show_as(tab, view)
        assert notice_faults(tab, "short", f"notice-short-{view}") == []
        assert notice_faults(tab, "long", f"notice-long-{view}") == []
        tab.go("/notice/long")
        tab.until(lambda at_foot=at_foot: [box[2] > 200 for box in boxes(tab)["notice"]][:1] == [at_foot], view)
        if not at_foot:
            tab.tap("A notice")
            tab.sees("What happened")
            keep_picture(tab, f"notice-whole-{view}")
        tab.tap("Undo")
        tab.sees("Undone.")
        tab.go("/notice/none")
        tab.until(lambda: "Undone." not in tab.text(), "the notice to go")
