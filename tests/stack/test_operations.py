import json
import re
import subprocess
import sys
import tomllib
from datetime import timedelta
from unittest import mock

import httpx
import psutil
import yaml
from django.db import connection
from django.test import Client
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from accounts.keyring import ensure_keys
from dispatch.models import Heartbeat
from dispatch.tasks import sweep
from journal.models import Outbox
from tagbok.cli.running import close_database
from tests.support import ROOT, clean_environment, eventually, serving, tagbok


def test_readiness_covers_the_worker_and_the_outbox(line):
    def failing():
        response = Client().get("/readyz")
        names = {name for name, is_well in response.json()["checks"].items() if not is_well}
        assert response.status_code == (503 if names else 200)
        return names

    sweep()
    # Other tests leave damaged journals, whose outboxes cannot be emptied.
    Outbox.objects.all().delete()
    assert failing() == set()
    line.do("A", "write_note", place="A", text="x")
    long_ago = timezone.now() - timedelta(minutes=1)
    Outbox.objects.update(time=long_ago)
    Heartbeat.objects.update(time=long_ago)
    assert failing() == {"worker", "outbox"}


def test_readiness_fails_when_nothing_could_be_written(servers, settings, tmp_path):
    def checks():
        return Client().get("/readyz").json()["checks"]

    assert all(checks()[name] for name in ("database", "disk", "keys"))
    for refusal in ("temp_file_limit = 0", "default_transaction_read_only = on"):
        with connection.cursor() as cursor:
            cursor.execute(f"SET {refusal}")
        try:
            assert not checks()["database"]
        finally:
            close_database()
    with mock.patch("shutil.disk_usage", return_value=mock.Mock(free=2**20)):
        assert not checks()["disk"]
    settings.KEYS_DIR = tmp_path / "gone"
    assert not checks()["keys"]


def test_compose_passes_on_every_setting_and_backs_up_outside_its_volumes():
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    documented = re.findall(r"^\| `(TAGBOK_\w+)`", (ROOT / "docs/operations.md").read_text(), re.M)
    assert set(documented) - services["web"]["environment"].keys() == {"TAGBOK_DATA_DIR"}
    assert services["upkeep"]["volumes"][1].endswith(":" + services["upkeep"]["working_dir"])


def test_only_what_the_wheel_needs_goes_into_the_image():
    rules = [x for x in (ROOT / ".dockerignore").read_text().splitlines() if x[:1] != "#"]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    others = {"LICENSE", "README.md", "constraints.txt", "deploy", "pyproject.toml"}
    assert rules[0] == "*"
    assert {rule[1:] for rule in rules if rule[0] == "!"} == {
        *wheel["packages"],
        *wheel["force-include"],
        *others,
    }


def test_metrics_count_the_entries_and_need_the_token_once_there_is_one(line, settings):
    families = text_string_to_metric_families(Client().get("/metrics").text)
    entries = next(family for family in families if family.name == "tagbok_entries")
    assert {s.labels["railway"]: s.value for s in entries.samples}[line.slug] == line.state.number
    settings.METRICS_TOKEN = "t"
    assert Client().get("/metrics").status_code == 403
    assert Client().get("/metrics", headers={"Authorization": "Bearer t"}).status_code == 200


def test_the_deployment_check_is_clean(tmp_path):
    ensure_keys(tmp_path / "keys")
    given = {"TAGBOK_DATA_DIR": str(tmp_path), "TAGBOK_URL": "https://tagbok.example"}
    done = tagbok("check", "--deploy", "--fail-level", "WARNING", **given)
    assert (done.returncode, done.stderr) == (0, "")


def test_compose_has_no_root_and_no_default_secret_and_exposes_only_the_proxy():
    text = (ROOT / "docker-compose.yml").read_text()
    services = yaml.safe_load(text)["services"]
    assert all(s["user"] not in ("root", "0") and s["healthcheck"] for s in services.values())
    assert [name for name, service in services.items() if "ports" in service] == ["proxy"]
    assert text.count("PASSWORD:?") == text.count("${POSTGRES_PASSWORD") + text.count(
        "${REDIS_PASS"
    )


def test_serve_starts_a_part_again_and_logs_as_json(tmp_path, capfd):
    with serving("serve", tmp_path / "data", TAGBOK_LOG_LEVEL="INFO") as running:
        server = psutil.Process(running.process.pid)
        before = server.children()
        for child in before:
            child.kill()
        eventually(lambda: len(set(server.children()) - set(before)) == len(before))
        address = running.url + "/readyz"
        eventually(lambda: httpx.get(address, trust_env=False, timeout=30).status_code == 200, 60)
    logged = [json.loads(text) for text in capfd.readouterr().err.splitlines() if text[:1] == "{"]
    assert any((each.get("route"), each.get("status")) == ("readyz", 200) for each in logged)


def faults(*arguments):
    command = [sys.executable, "-m", "benchmarks.faults", *arguments]
    done = subprocess.run(
        command, capture_output=True, text=True, cwd=ROOT, env=clean_environment(), check=False
    )
    assert done.stdout, done.stderr
    return json.loads(done.stdout)


def test_nothing_is_lost_when_each_part_is_frozen_and_killed():
    found = faults("--kills", "4")
    assert (found["failures"], found["killed: PostgreSQL"], found["frozen: Redis"]) == ([], 1, 1)


def test_nothing_is_lost_or_doubled_in_a_failover():
    found = faults("--failover", "kill")
    assert [failure for failure in found["failures"] if not failure.startswith("Too slow")] == []
    assert found["entries"] > found["answered before the fault"] > 0


def test_schemathesis_finds_no_server_error(line, site, tmp_path):
    line.person("ALL").memberships.update(roles=["dispatcher", "controller", "auditor"])
    line.run("1", "A", "B")
    (tmp_path / "schemathesis.toml").write_text(f'[parameters]\nslug = "{line.slug}"\n')
    command = [sys.executable, "-m", "schemathesis.cli", "run", site.url + "/api/v1/schema"]
    command += ["--checks=not_a_server_error", "--phases=fuzzing", "--max-examples=40", "--seed=1"]
    command += [
        "--suppress-health-check=all",
        f"--header=Authorization: Bearer {line.token('ALL')}",
    ]
    environment = clean_environment(NO_PROXY="*")
    done = subprocess.run(
        command, capture_output=True, text=True, cwd=tmp_path, env=environment, check=False
    )
    assert done.returncode == 0, done.stdout[-4000:] + done.stderr
