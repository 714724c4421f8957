"""Runs OSRM on loopback. Its programs come from the osrm-bindings package."""

import json
import socket
import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import distribution
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, build_opener

PACKAGE = Path(str(distribution("osrm-bindings").locate_file("osrm")))
LOOPBACK = "127.0.0.1"
SECONDS_TO_START = 60


def prepare(extract: Path, profile: str = "car") -> Path:
    """Extracts and contracts a map, beside its file. Returns what the server is started on."""
    data = extract.with_name(extract.name.split(".")[0] + ".osrm")
    script = PACKAGE / f"share/profiles/{profile}.lua"
    for words in (["osrm-extract", "-p", str(script), str(extract)], ["osrm-contract", str(data)]):
        subprocess.run([PACKAGE / "bin" / words[0], "-l", "ERROR", *words[1:]], check=True)
    return data


@contextmanager
def serving(data: Path, table_limit: int) -> Iterator[str]:
    """Gives the address of a server that has begun to listen."""
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        port = probe.getsockname()[1]
    flags = f"-l ERROR --ip {LOOPBACK} --port {port} --max-table-size {table_limit}".split()
    with subprocess.Popen([PACKAGE / "bin/osrm-routed", *flags, data]) as server:
        try:
            end = time.monotonic() + SECONDS_TO_START
            while not listens(port):
                if server.poll() is not None or time.monotonic() > end:
                    raise RuntimeError("osrm-routed did not start")
                time.sleep(0.01)
            yield f"http://{LOOPBACK}:{port}"
        finally:
            server.kill()


def listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0


def table(url: str, places: Sequence[tuple[float, float]]) -> dict[str, Any]:
    """The reply for all pairs of these latitudes and longitudes, in one request."""
    points = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in places)
    request = f"{url}/table/v1/driving/{points}?annotations=duration,distance&generate_hints=false"
    with build_opener(ProxyHandler({})).open(request) as response:
        reply: dict[str, Any] = json.load(response)
    return reply
