"""Runs kmp on three dqlite nodes on 127.0.0.1, before and after the loss of their leader."""

import contextlib
import socket
import subprocess
import time
from collections.abc import Callable

from harness import USE_INDEX, expect, follow, in_scratch_folder, run

BY_COUNT = "SELECT id FROM docs INDEXED BY by_count WHERE kmp_count(body, 'ana')"
ANSWERS = {
    "SELECT kmp_find(body, 'ana') FROM docs ORDER BY id": ["2", "0", "3"],
    "SELECT kmp_count(body, 'ana') FROM docs ORDER BY id": ["2", "0", "1"],
    "SELECT id || ':' || pos FROM docs, kmp_matches(body, 'ana') ORDER BY 1": ["1:2", "1:4", "3:3"],
    f"{BY_COUNT} = 2": ["1"],
    "SELECT rowid FROM by_hand(kmp_query('STRASSE', 'nocase'))": ["3"],
    "SELECT id FROM notes_index('strasse') ORDER BY score DESC": ["3"],
    "SELECT * FROM pragma_integrity_check": ["ok"],
}


def free_addresses(count: int) -> list[str]:
    with contextlib.ExitStack() as stack:
        held = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        ports = [server.getsockname()[1] for server in held]
    return [f"127.0.0.1:{port}" for port in ports]


def is_listening(address: str) -> bool:
    host, port = address.split(":")
    with socket.socket() as probe:
        return probe.connect_ex((host, int(port))) == 0


def wait_until(condition: Callable[[], bool], what: str) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.5)


def main() -> None:
    follow("dqlite")
    nodes: dict[str, subprocess.Popen[bytes]] = {}

    def client(statement: str) -> list[str]:
        return ["dqlite", "--servers", ",".join(nodes), "demo", statement]

    def execute(statement: str) -> list[str]:
        return run(*client(statement)).splitlines()

    def status(command: str) -> str:
        """Empty while the cluster has no leader."""
        return subprocess.run(client(command), capture_output=True, text=True).stdout.strip()

    def check_answers() -> None:
        for statement, rows in ANSWERS.items():
            expect(execute(statement), rows)

    addresses = free_addresses(6)
    try:
        for api, address in zip(addresses[:3], addresses[3:]):
            join = ["--join", next(iter(nodes))] if nodes else []
            start = ["sh", "node.sh", "--api", api, "--db", address, *join]
            nodes[address] = subprocess.Popen(start)
            # A node writes before it opens its API, and exits if it finds the database locked.
            wait_until(lambda: is_listening(api), f"{address} to start")
        wait_until(lambda: status(".cluster").count("voter") == 3, "three voters")

        execute("CREATE TABLE docs(id INTEGER PRIMARY KEY, body TEXT)")
        execute("INSERT INTO docs VALUES (1, 'banana'), (2, 'cherry'), (3, 'Éganas')")
        execute("CREATE INDEX by_count ON docs(kmp_count(body, 'ana'))")
        for statement in USE_INDEX:
            execute(statement)
        check_answers()

        leader = nodes.pop(status(".leader"))
        leader.kill()
        leader.wait()
        wait_until(lambda: status(".leader") in nodes, "a new leader")
        check_answers()
        execute("INSERT INTO docs VALUES (4, 'anananas')")
        expect(execute(f"{BY_COUNT} = 3"), ["4"])
        execute("INSERT INTO notes VALUES (4, 'Любовь')")
        expect(execute("SELECT id FROM notes_index('ЛЮБ')"), ["4"])
    finally:
        for node in nodes.values():
            node.kill()
            node.wait()


if __name__ == "__main__":
    in_scratch_folder(main)
