from datetime import UTC, datetime

import pytest

from stepreach.engine.care.conversation import ChatMessage
from stepreach.views.patient.sections.clinic.news import news_of


@pytest.mark.long
def test_a_message_is_read_only_where_the_text_size_leaves_it_in_view(vault, open_app):
    def receive(*texts, turn):
        for number, text in enumerate(texts, turn):
            message = ChatMessage(str(number), datetime.now(UTC), False, text, "Physio", number)
            vault.records.put("message", message.id, message)

    def unread():
        return [message.text for message in news_of(vault).unread]

    receive("Hello", "Welcome", turn=1)
    tab = open_app({"width": 320, "height": 568})
    tab.tap("2 new messages")
    tab.until(lambda: not unread(), "both to be read")

    receive("Stop the walking", "Rest today, and call me if it hurts", turn=3)
    tab.enlarge_text(2)
    tab.tap("Back")
    tab.tap("2 new messages")
    tab.sees("Next new message")
    tab.until(lambda: unread() == ["Stop the walking"], "the one in view to be read")
    tab.tap("Next new message")
    tab.until(lambda: not unread(), "the other to be read")
