import hashlib
import io
import json
import tarfile

from tests.stack.test_demo import seated
from tests.support import serving, tagbok

API = "/seat/bs/api/v1/railways/demo/"


def altered(backup, target):
    """One signed word is changed, and the manifest made to agree."""
    with tarfile.open(backup) as source:
        files = {member.name: source.extractfile(member).read() for member in source}
    table, manifest = "tables/journal_entry", json.loads(files["manifest.json"])
    files[table] = files[table].replace(b"Sparad".hex().encode(), b"Skadad".hex().encode())
    manifest["sha256"][table] = hashlib.sha256(files[table]).hexdigest()
    files["manifest.json"] = json.dumps(manifest).encode()
    with tarfile.open(target, "w:gz") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return target


def test_an_older_backup_is_verified_says_what_is_lost_and_shows_no_free_line(tmp_path):
    data, backup = tmp_path / "data", tmp_path / "backup.tar.gz"
    note = {"type": "write_note", "place": "Bs"}
    with serving("demo", data) as demo:
        desk = seated(demo.url, "BS")
        desk.post(API + "commands", json=note | {"text": "Sparad"}).raise_for_status()
        assert tagbok("backup", backup, "--data-dir", data).returncode == 0
        desk.post(API + "commands", json=note | {"text": "Förlorad"}).raise_for_status()
        assert "Stop it first" in tagbok("restore", backup, "--data-dir", data).stderr
    assert backup.stat().st_mode & 0o077 == 0
    assert "--replace" in tagbok("restore", backup, "--data-dir", data).stderr
    forged = altered(backup, tmp_path / "forged.tar.gz")
    refused = tagbok("restore", forged, "--replace", "--data-dir", data)
    assert (refused.returncode, "does not verify at entry" in refused.stderr) == (2, True)
    restored = tagbok("restore", backup, "--replace", "--data-dir", data)
    assert (restored.returncode, restored.stderr) == (0, "")
    assert "are LOST" in restored.stdout

    with serving("demo", data) as demo:
        desk = seated(demo.url, "BS")
        book, page = (desk.get(f"/seat/bs/r/demo/{name}").text for name in ("book", "desk"))
        assert ("Sparad" in book, "Förlorad" in book, "Fritt" in page) == (True, False, False)
        assert "free" not in {
            section["status"] for section in desk.get(API + "state").json()["sections"]
        }
        clear = {"type": "line_clear", "train": "9", "from": "Av", "to": "Bs"}
        assert "SET-3" in desk.post(API + "commands", json=clear).text
        auditor = seated(demo.url, "GR")
        export = tmp_path / "export.jsonl"
        export.write_bytes(auditor.get("/seat/gr/api/v1/railways/demo/export").content)
    assert tagbok("verify", export, "--strict").returncode == 0
    elsewhere = tagbok("restore", backup, "--data-dir", tmp_path / "new")
    assert (elsewhere.returncode, "entries verified" in elsewhere.stdout) == (0, True)
