"""Checks travel against a real osrm-routed, and against servers that fail, all on loopback."""

import json
import os
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT / "tools/bench"))
import osrm_server  # noqa: E402

RONDO = Path(os.environ.get("RONDO_BUILD", ROOT / "build")) / "bin/rondo"
os.environ["no_proxy"] = osrm_server.LOOPBACK
SIDE = 6
STEP = 0.004
# Each lies beside a street, a third of a block from a junction.
SITES = [
    {"id": f"s{row}{column}", "lat": 50 + row * STEP + 2e-5, "lon": 14 + (column + 1 / 3) * STEP}
    for row in range(SIDE)
    for column in (0, 2, 4)
]


def town():
    """A grid with a main road, one-way streets, a bollard and a forbidden turn."""

    def tags(pairs):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in pairs.items())

    def node(row, column):
        return 1 + row * SIDE + column

    def way(number, nodes, **more):
        refs = "".join(f'<nd ref="{ref}"/>' for ref in nodes)
        return (
            f'<way id="{number}" version="1">{refs}{tags({"highway": "residential"} | more)}</way>'
        )

    lines = ['<?xml version="1.0"?>', '<osm version="0.6">']
    for row in range(SIDE):
        for column in range(SIDE):
            inside = tags({"barrier": "bollard"} if (row, column) == (3, 3) else {})
            place = f'lat="{50 + row * STEP:.6f}" lon="{14 + column * STEP:.6f}"'
            lines.append(f'<node id="{node(row, column)}" version="1" {place}>{inside}</node>')
    kinds = {0: {"highway": "primary"}, 2: {"oneway": "yes"}, 4: {"oneway": "-1"}}
    for row in range(SIDE):
        lines.append(way(1 + row, [node(row, at) for at in range(SIDE)], **kinds.get(row, {})))
    for column in range(SIDE):
        lines.append(way(11 + column, [node(at, column) for at in range(SIDE)]))
    members = (("way", 11, "from"), ("node", node(0, 0), "via"), ("way", 1, "to"))
    lines.append(
        '<relation id="1" version="1">'
        + "".join(
            f'<member type="{kind}" ref="{ref}" role="{role}"/>' for kind, ref, role in members
        )
        + tags({"type": "restriction", "restriction": "no_left_turn"})
        + "</relation>"
    )
    return "\n".join([*lines, "</osm>"])


@pytest.fixture(scope="module")
def extract(tmp_path_factory):
    file = tmp_path_factory.mktemp("osrm") / "town.osm"
    file.write_text(town())
    return file


@pytest.fixture(scope="module")
def prepared(extract):
    return osrm_server.prepare(extract)


def config(folder, **travel):
    sites = [site | {"every": "2h"} for site in SITES]
    problem = {"problem": "service", "unit": "second", "sites": sites, "travel": travel}
    (folder / "plan.json").write_text(json.dumps(problem))
    return folder / "plan.json"


def rondo(*words, code=0):
    done = subprocess.run([RONDO, *map(str, words)], capture_output=True, text=True, check=False)
    assert done.returncode == code, done.stderr
    return json.loads(done.stdout) if code == 0 else done.stderr


def pairs(first, second):
    count = len(SITES)
    return [(first[a][b], second[a][b]) for a in range(count) for b in range(count) if a != b]


def test_blocks_under_the_servers_limit_give_its_whole_table(prepared, tmp_path):
    with osrm_server.serving(prepared, table_limit=100) as url:
        whole = osrm_server.table(url, [(site["lat"], site["lon"]) for site in SITES])
    with osrm_server.serving(prepared, table_limit=5) as url:
        ours = rondo("travel", config(tmp_path, osrm=url), "--json")
    assert all(0 <= a - b < 1 + 1e-3 for a, b in pairs(ours["times"], whole["durations"]))
    assert all(abs(1000 * a - b) < 1 for a, b in pairs(ours["km"], whole["distances"]))


def test_the_built_in_car_drives_as_the_servers_does(extract, prepared, tmp_path):
    with osrm_server.serving(prepared, table_limit=100) as url:
        theirs = rondo("travel", config(tmp_path, osrm=url), "--json")
    ours = rondo("travel", config(tmp_path, map=str(extract)), "--json")
    assert all(
        a == pytest.approx(b, rel=0.05, abs=3) for a, b in pairs(ours["times"], theirs["times"])
    )


def test_a_run_needs_no_server_to_resume_or_to_draw_its_streets(prepared, tmp_path):
    run = tmp_path / "run"
    with osrm_server.serving(prepared, table_limit=100) as url:
        flags = ["--out", run, "--json", "--set", "training={steps: 2, restarts: 1}"]
        trained = rondo("train", config(tmp_path, osrm=url), *flags)
    assert rondo("resume", run, "--json")["schedule"] == trained["schedule"]
    route = rondo("export", run, "--format", "geojson")["features"][-1]
    assert route["properties"]["follows_streets"]
    assert route["properties"]["km"] == pytest.approx(trained["schedule"]["km"])
    assert len(route["geometry"]["coordinates"]) > 2 * len(SITES)


def test_a_rota_keeps_the_streets_to_where_its_shifts_end(prepared, tmp_path):
    calendar = {"depot": "s00", "ends": "s54", "cycle": "1d", "shift": "08:00-16:00"}
    changes = [f"calendar={json.dumps(calendar)}", "training={steps: 2, restarts: 1}"]
    flags = [word for change in changes for word in ("--set", change)]
    with osrm_server.serving(prepared, table_limit=100) as url:
        file = config(tmp_path, osrm=url)
        file.write_text(file.read_text().replace('"2h"', '"1d"'))
        rondo("train", file, "--out", tmp_path / "run", "--json", *flags)
    route = rondo("export", tmp_path / "run", "--format", "geojson")["features"][-1]
    assert route["properties"]["follows_streets"]


@contextmanager
def answering(answers):
    """A server that gives each (status, body, delay) in turn, and then the last again and again."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, body, delay = answers.pop(0) if len(answers) > 1 else answers[0]
            time.sleep(delay)
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body.encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_busy_server_is_asked_again(tmp_path):
    rows = [[60] * len(SITES)] * len(SITES)
    table = json.dumps({"code": "Ok", "durations": rows, "distances": rows})
    with answering([(429, "", 0), (503, "", 0), (200, table, 0)]) as url:
        assert rondo("travel", config(tmp_path, osrm=url), "--json")["times"][0][1] == 60


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((503, "", 0), "busy (HTTP 503) 5 times"),
        ((200, "{}", 3), "no answer came within 1 s"),
        ((404, "Not found", 0), "HTTP 404"),
        ((200, "<html>", 0), "not JSON"),
        ((400, '{"code": "NoSegment", "message": "No road"}', 0), "NoSegment: No road"),
    ],
)
def test_a_failure_names_the_server_and_the_cause_but_no_password(tmp_path, answer, cause):
    with answering([answer]) as url:
        secret = url.replace("//", "//user:secret@")
        message = rondo("travel", config(tmp_path, osrm=secret, timeout="1s"), code=2)
    assert url in message
    assert cause in message
    assert "secret" not in message


def test_a_server_that_does_not_listen_is_named(tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}"
        assert "check that it runs there" in rondo("travel", config(tmp_path, osrm=url), code=2)
