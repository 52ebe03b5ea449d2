"""Django's sessions in the database, read by a prepared statement, as every page begins there."""

from typing import Any

from django.contrib.sessions.backends import db
from django.utils import timezone

from accounts import prepared

_LOAD = "SELECT session_data FROM django_session WHERE session_key = %s AND expire_date > %s"


class SessionStore(db.SessionStore):
    """The class's name is part of what a session is signed with."""

    def load(self) -> dict[str, Any]:
        found = prepared.rows(_LOAD, [self.session_key, timezone.now()])
        return self.decode(found[0][0]) if found else super().load()
