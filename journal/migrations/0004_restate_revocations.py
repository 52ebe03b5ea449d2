"""Gives each revocation by the first release a twin that says where the key's entries end."""

from collections import defaultdict
from typing import Any

import msgspec
from django.db import migrations

from accounts.keys import signed_revocation
from accounts.signing import Revocation

# From the first entry of a later edition, only a time before the revocation will do.
_LAST_SIGNED = """
    WITH later AS (
        SELECT railway_id, min(number) AS number FROM journal_entry
        WHERE position('"edition":'::bytea IN data) > 0
        AND position('"edition":1,'::bytea IN data) = 0 GROUP BY railway_id
    )
    SELECT k.id, r.slug, max(e.number) FROM journal_entry e
    JOIN accounts_signingkey k ON k.id = e.key AND k.revocation IS NOT NULL
    JOIN accounts_railway r ON r.id = e.railway_id
    LEFT JOIN later ON later.railway_id = e.railway_id
    WHERE later.number IS NULL OR e.number < later.number OR e.time <= k.revoked + interval '1 min'
    GROUP BY k.id, r.slug
"""


def restate(apps: Any, editor: Any) -> None:
    last_signed: dict[str, dict[str, int]] = defaultdict(dict)
    with editor.connection.cursor() as cursor:
        cursor.execute(_LAST_SIGNED)
        for key_id, slug, number in cursor.fetchall():
            last_signed[key_id][slug] = number
    keys = apps.get_model("accounts", "SigningKey").objects
    for key in keys.filter(restatement=None).exclude(revocation=None):
        try:
            first = msgspec.json.decode(bytes(key.revocation), type=Revocation)
        except msgspec.DecodeError:
            # Damaged, which the scheduled check reports.
            continue
        if first.up_to is None:
            signed = signed_revocation(key.id, first.time, last_signed[key.id])
            key.restatement, key.restatement_signature = signed
            key.save(update_fields=["restatement", "restatement_signature"])


class Migration(migrations.Migration):
    dependencies = [("accounts", "0003_restated_revocations"), ("journal", "0003_clock")]

    operations = [migrations.RunPython(restate, migrations.RunPython.noop)]
