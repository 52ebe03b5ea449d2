from django.db import migrations

from journal.restating import restate_revocations


def restate(_apps: object, _editor: object) -> None:
    restate_revocations()


class Migration(migrations.Migration):
    dependencies = [("accounts", "0003_restated_revocations"), ("journal", "0003_clock")]

    operations = [migrations.RunPython(restate, migrations.RunPython.noop)]
