"""The runbench process that does the work, and the messages to and from it.

The other end is internal/cli/child.go, and internal/run/wire describes the format.
"""

from __future__ import annotations

import atexit
import contextlib
import fcntl
import json
import os
import shutil
import struct
import subprocess
import sys
import threading
from typing import Any, Callable, NamedTuple, Sequence

import numpy as np
from numpy.typing import NDArray

# It must equal childProtocol in internal/cli/child.go.
PROTOCOL = 2

_LENGTH = struct.Struct("=I")
_RECEIPT_BYTES = 1


class Message(NamedTuple):
    """The body refers to the arrays by their positions. They are C-contiguous, of float64 or int32."""

    body: dict[str, Any]
    arrays: Sequence[NDArray[Any]]


def find_program() -> str:
    """Returns the runbench that GENCOL_RUNBENCH names, or else the package's own, or else one on the PATH."""
    chosen = os.environ.get("GENCOL_RUNBENCH")
    if chosen:
        program = shutil.which(chosen)
        if program is None:
            raise RuntimeError(f"GENCOL_RUNBENCH is {chosen!r}, which is no program")
        return program
    program = shutil.which(os.path.join(os.path.dirname(__file__), "runbench")) or shutil.which("runbench")
    if program is None:
        raise RuntimeError("runbench is missing: install this package with pip, or set GENCOL_RUNBENCH")
    return program


def directory() -> str:
    """Returns where the files that a call names are looked for. The child does not follow os.chdir by itself."""
    try:
        return os.getcwd()
    except OSError:  # it has been removed
        return os.sep


class _Child:
    """One process. Its pipes are unbuffered, so that a fork has nothing to flush into them."""

    def __init__(self) -> None:
        self.program = find_program()
        self.idle = False  # true between a whole reply and the next call
        # In a session of its own it does not get the terminal's Ctrl-C, which may be meant for other code.
        self.process = subprocess.Popen(
            [self.program, "python-child"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, start_new_session=True,
        )
        assert self.process.stdin and self.process.stdout
        self.pipes = self.process.stdin, self.process.stdout
        self.input, self.output = (pipe.fileno() for pipe in self.pipes)
        if sys.platform == "linux":
            # With room for a whole matrix, the two processes need not take turns. Python 3.9 lacks the name.
            with contextlib.suppress(OSError):
                fcntl.fcntl(self.input, getattr(fcntl, "F_SETPIPE_SZ", 1031), 1 << 20)

    def check_greeting(self) -> None:
        try:
            protocol = self.receive().body.get("protocol")
        except EOFError:
            protocol = None
        if protocol != PROTOCOL:
            raise RuntimeError(f"{self.program} is not of this package's version: "
                               f"its protocol is {protocol}, and {PROTOCOL} is needed")

    def send(self, header: bytes, arrays: Sequence[NDArray[Any]]) -> None:
        """Returns when the child has confirmed the message."""
        self.idle = False
        most_parts = 512  # systems take 1,024 in one call
        most_bytes = 1 << 30  # macOS refuses 2 GB in one call
        parts = [memoryview(_LENGTH.pack(len(header)) + header)]
        parts += [array.data.cast("B") for array in arrays if array.size]
        first = 0
        while first < len(parts):
            batch = parts[first:first + most_parts]
            if sum(map(len, batch)) > most_bytes:
                batch = [batch[0][:most_bytes]]
            written = os.writev(self.input, batch)
            while first < len(parts) and written >= len(parts[first]):
                written -= len(parts[first])
                first += 1
            if written:
                parts[first] = parts[first][written:]
        self._read(_RECEIPT_BYTES)

    def receive(self) -> Message:
        (length,) = _LENGTH.unpack(self._read(_LENGTH.size))
        header = json.loads(self._read(length).decode())
        arrays = []
        for described in header.get("arrays", ()):
            array = np.empty(described["shape"], np.int32 if described.get("integer") else np.float64)
            if array.size:
                self._fill(array.data.cast("B"))
            arrays.append(array)
        return Message(header["body"], arrays)

    def _read(self, count: int) -> bytearray:
        data = bytearray(count)
        self._fill(memoryview(data))
        return data

    def _fill(self, space: memoryview) -> None:
        while len(space):
            count = os.readv(self.output, [space[:1 << 30]])
            if count == 0:
                raise EOFError
            space = space[count:]

    def close_pipes(self) -> None:
        for pipe in self.pipes:
            pipe.close()

    def end(self) -> int:
        """Returns the exit status."""
        self.process.kill()
        self.close_pipes()
        return self.process.wait()


_child: _Child | None = None
# Held for a whole call: threads take turns. Unlike a Lock, only its owner can release it.
_calling = threading.RLock()
# Held while a child starts or ends, so that no fork inherits pipes that it does not know of.
_changing = threading.RLock()


def call(body: dict[str, Any], arrays: Sequence[NDArray[Any]] = (),
         progress: Callable[[int, int], object] | None = None) -> Message:
    """Returns the child's reply, or raises its error."""
    described = [{"shape": array.shape, "integer": array.itemsize == 4} for array in arrays]
    header = json.dumps({"body": body, "arrays": described}).encode()
    # Not a with statement: in some Pythons, such as 3.14, Ctrl-C at its start leaves the lock held for good.
    try:
        _calling.acquire()
        reply = _exchange(header, arrays, progress)
    finally:
        try:
            _calling.release()
        except RuntimeError:  # Ctrl-C came while another thread had the lock
            pass
    if "error" in reply.body:
        raise (ValueError if reply.body.get("bad_input") else RuntimeError)(reply.body["error"])
    return reply


def _exchange(header: bytes, arrays: Sequence[NDArray[Any]], progress: Callable[[int, int], object] | None) -> Message:
    try:
        child = _deliver(header, arrays)
        reply = child.receive()
        while "progress" in reply.body:
            if progress is not None:
                progress(*reply.body["progress"])
                if child is not _child:
                    raise RuntimeError("progress must not call this package")
            reply = child.receive()
        child.idle = True
        return reply
    except (EOFError, BrokenPipeError):
        raise RuntimeError(f"runbench has died, with exit status {_end_child()}, perhaps for want of memory; "
                           "the next call starts it again") from None
    except BaseException:  # such as Ctrl-C: the solve must stop, and the pipes are in the middle of a message
        _end_child()
        raise


def _deliver(header: bytes, arrays: Sequence[NDArray[Any]]) -> _Child:
    """Returns the child that has got the message: a new one, if the last has died while it was idle."""
    global _child
    # A second Ctrl-C can keep a call from ending its child, whose late reply must not answer this call.
    if _child is not None and _child.idle:
        with contextlib.suppress(EOFError, BrokenPipeError):
            _child.send(header, arrays)
            return _child
    _end_child()
    with _changing:
        _child = _Child()
    _child.check_greeting()
    _child.send(header, arrays)
    return _child


def _end_child() -> int | None:
    global _child
    with _changing:
        child, _child = _child, None
        return None if child is None else child.end()


@atexit.register
def _end_at_exit() -> None:
    """A child that a daemon thread still uses is left to notice for itself that Python is gone."""
    if _calling.acquire(blocking=False):
        try:
            _end_child()
        finally:
            _calling.release()


def _forget_after_fork() -> None:
    """The child stays with the parent, and the fork starts its own when it needs one."""
    global _child, _calling, _changing
    if _child is not None:
        _child.close_pipes()
        _child.process.returncode = 0  # it is not this process's to wait for
    _child, _calling, _changing = None, threading.RLock(), threading.RLock()


os.register_at_fork(
    before=lambda: _changing.acquire(),
    after_in_parent=lambda: _changing.release(),
    after_in_child=_forget_after_fork,
)
