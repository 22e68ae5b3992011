"""Runs one command after another in the current folder, as cheaply as Python can.

A run of awk takes about a millisecond, so the pipes and threads of `subprocess` would cost more
than it does. The standard streams are files in memory instead.
"""
import os
import signal
from types import FrameType
from typing import NamedTuple


class Outcome(NamedTuple):
    status: int  # minus the signal, if there was one; a hang is killed
    stdout: bytes
    stderr: bytes


class Runner:
    def __init__(self, seconds: int, joins_errors: bool = False) -> None:
        self.seconds = seconds
        self.streams = [os.memfd_create(name) for name in ("stdin", "stdout", "stderr")]
        self.actions = [(os.POSIX_SPAWN_DUP2, file, to) for to, file in enumerate(self.streams)]
        if joins_errors:
            self.actions[2] = (os.POSIX_SPAWN_DUP2, self.streams[1], 2)
        self.child = 0
        signal.signal(signal.SIGALRM, self.kill_child)

    def kill_child(self, _signal: int, _frame: FrameType | None) -> None:
        os.kill(self.child, signal.SIGKILL)

    def set_input(self, data: bytes) -> None:
        os.ftruncate(self.streams[0], 0)
        os.pwrite(self.streams[0], data, 0)

    def run(self, command: list[str], environment: dict[str, str], piped: bool = False) -> Outcome:
        """With `piped`, the input comes from a pipe, whose buffer must be able to hold it."""
        os.lseek(self.streams[0], 0, os.SEEK_SET)
        actions = list(self.actions)
        if piped:
            reading, writing = os.pipe()
            os.write(writing, os.read(self.streams[0], 1 << 16))
            os.close(writing)
            actions[0] = (os.POSIX_SPAWN_DUP2, reading, 0)
        self.child = os.posix_spawn(command[0], command, environment, file_actions=actions,
                                    setsigdef=[signal.SIGPIPE])
        if piped:
            os.close(reading)
        signal.alarm(self.seconds)
        status = os.waitstatus_to_exitcode(os.waitpid(self.child, 0)[1])
        signal.alarm(0)
        return Outcome(status, take_contents(self.streams[1]), take_contents(self.streams[2]))


def take_contents(file: int) -> bytes:
    size = os.lseek(file, 0, os.SEEK_END)
    if size == 0:
        return b""
    contents = os.pread(file, size, 0)
    os.ftruncate(file, 0)
    os.lseek(file, 0, os.SEEK_SET)
    return contents
