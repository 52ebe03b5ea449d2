from django.db import migrations

# VOLATILE, so that it sees what was committed while its caller's statement waited for the lock.
NEWS = """
    CREATE FUNCTION journal_news(
        of_railway bigint, known bigint, most integer, of_key text, of_command uuid
    ) RETURNS TABLE (
        number bigint, hash bytea, signature bytea, data bytea, is_live boolean, earlier bigint
    ) LANGUAGE plpgsql VOLATILE SET plan_cache_mode = force_generic_plan AS $$ BEGIN
        RETURN QUERY SELECT since.*,
            EXISTS (SELECT FROM accounts_signingkey k WHERE k.id = of_key AND k.revoked IS NULL),
            (SELECT e.number FROM journal_entry e
             WHERE e.railway_id = of_railway AND e.command_id = of_command)
        FROM (SELECT) AS always LEFT JOIN (
            SELECT e.number, e.hash, e.signature, CASE WHEN e.number > known THEN e.data END
            FROM journal_entry e WHERE e.railway_id = of_railway AND e.number >= known
            ORDER BY e.number LIMIT most
        ) AS since ON true ORDER BY since.number;
    END $$
"""


class Migration(migrations.Migration):
    dependencies = [("journal", "0004_restate_revocations")]

    operations = [migrations.RunSQL([NEWS], "DROP FUNCTION journal_news")]
