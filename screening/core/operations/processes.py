"""Run a laptop's processes together, and end them together."""

import os
import signal
import subprocess
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from socket import socket

from django.conf import settings
from django.core.management.base import CommandError

GRACE_SECONDS = 8
RESTART_SECONDS = 5  # between starts, so that a child that cannot start does not spin
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
# Its input closes when the supervisor dies, even by SIGKILL, and it then ends the child's group.
LIFELINE = ["/bin/sh", "-c", 'read -r line; kill -s KILL -- "-$0" 2>/dev/null']


@dataclass
class Child:
    """A process in a group of its own, so that what it started can be ended with it."""

    name: str
    command: list[str]
    environment: dict[str, str]
    listener: socket | None = None
    restart: bool = False

    def start(self) -> None:
        self.started = time.monotonic()
        self.process = subprocess.Popen(
            self.command,
            env=self.environment,
            cwd=settings.ROOT,
            stdin=subprocess.DEVNULL,
            pass_fds=[self.listener.fileno()] if self.listener else [],
            start_new_session=True,
        )
        self.lifeline = subprocess.Popen(
            [*LIFELINE, str(self.process.pid)], stdin=subprocess.PIPE, start_new_session=True
        )

    def kill(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.lifeline.kill()
        self.lifeline.communicate()
        self.process.wait()


def stop(children: list[Child]) -> None:
    for child in children:
        child.process.terminate()
    deadline = time.monotonic() + GRACE_SECONDS
    for child in children:
        with suppress(subprocess.TimeoutExpired):
            child.process.wait(max(0, deadline - time.monotonic()))
        child.kill()


def revive(child: Child, say: Callable[[str], None]) -> None:
    ended = f"The {child.name} stopped (status {child.process.returncode})."
    if not child.restart:
        raise CommandError(ended)
    if time.monotonic() - child.started >= RESTART_SECONDS:
        say(f"{ended} Starting it again.")
        child.kill()
        child.start()


def supervise(
    children: list[Child], say: Callable[[str], None], hourly: Callable[[], object] | None = None
) -> None:
    """Returns when asked to stop; raises when a child that is not restarted ends."""
    received: list[int] = []
    for number in STOP_SIGNALS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # respect nohup
            signal.signal(number, lambda caught, _: received.append(caught))
    started = []
    last_chore = time.time()  # the wall clock also counts a laptop's sleep
    try:
        for child in children:
            child.start()
            started.append(child)
        while not received:
            for child in children:
                if child.process.poll() is not None:
                    revive(child, say)
            if hourly and time.time() - last_chore > 3600:
                last_chore = time.time()
                hourly()
            time.sleep(0.2)
    finally:
        stop(started)
