"""Keep changes to an organisation's queues apart from changes to the buildings in them."""

from django.db import connection

LOCK_FAMILY = 0x515545  # any number that no other advisory lock uses


def lock_queues(organisation_id: int, shared: bool = False) -> None:
    """Until the transaction ends. Take it before locking any building or case.

    An inspection or a merge locks a building and then its cases, and shares this lock. A change to a queue
    does the reverse, so it has this lock alone: otherwise the two could deadlock, or each make a case.
    """
    if connection.vendor == "postgresql":  # SQLite has one writer at a time
        function = "pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock"
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {function}(%s, %s)", [LOCK_FAMILY, organisation_id])
