"""The life of the child: Ctrl-C, threads, fork, and death on either side."""

from __future__ import annotations

import contextlib
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Callable, Iterator

import pytest

import gencol
from gencol import _child


def answer(n: int) -> float:
    return float(gencol.emd2([], [], [[n, 1000], [1000, n]]))


def solve_for_hours() -> None:
    gencol.solve(family="cloud", size=50_000, solver="gencol-paper", rule="uniform", threads=1)


def child_id() -> int:
    assert answer(1) == 1 and _child._child is not None
    return _child._child.process.pid


def is_running(process: int) -> bool:
    """An orphan that nobody reaps counts as ended."""
    with contextlib.suppress(OSError):
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    try:
        os.kill(process, 0)
    except ProcessLookupError:
        return False
    return True


def wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@contextlib.contextmanager
def once_solving(action: Callable[[], object]) -> Iterator[None]:
    """Runs the action in another thread, when the child that is alive has confirmed a call."""
    with pytest.MonkeyPatch.context() as patch:
        receive = _child._Child.receive

        def act_and_receive(child: _child._Child) -> _child.Message:
            patch.undo()
            threading.Timer(0.05, action).start()
            return receive(child)

        patch.setattr(_child._Child, "receive", act_and_receive)
        yield


def test_one_child_serves_all_calls_and_threads() -> None:
    first = child_id()
    with pytest.raises(ValueError):
        gencol.emd2([1], [2], [[0]])
    with ThreadPoolExecutor(8) as threads:
        assert list(threads.map(answer, range(200))) == list(range(200))
    assert child_id() == first


def test_ctrl_c_stops_the_solve() -> None:
    first, main = child_id(), threading.get_ident()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it
    try:
        with once_solving(lambda: signal.pthread_kill(main, signal.SIGINT)), pytest.raises(KeyboardInterrupt):
            solve_for_hours()
    finally:
        signal.signal(signal.SIGINT, before)
    assert not is_running(first) and answer(2) == 2


def test_a_second_ctrl_c_leaves_no_reply_for_the_next_call(monkeypatch: pytest.MonkeyPatch) -> None:
    def interrupt(*_: object) -> None:
        raise KeyboardInterrupt

    first = child_id()
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(_child._Child, "_read", interrupt)
        patch.setattr(_child, "_end_child", interrupt)
        answer(6)
    assert answer(7) == 7 and not is_running(first)


def test_ctrl_c_as_the_lock_is_taken_leaves_it_free() -> None:
    def interrupt(_: object, event: str, function: object) -> None:
        if event == "c_return" and getattr(function, "__self__", None) is _child._calling:
            raise KeyboardInterrupt  # this also ends the profiling

    with pytest.raises(KeyboardInterrupt):
        sys.setprofile(interrupt)
        answer(1)
    other = threading.Thread(target=answer, args=[1], daemon=True)
    other.start()
    other.join(30)
    assert not other.is_alive()


def test_a_call_from_progress_is_an_error() -> None:
    with pytest.raises(RuntimeError, match="progress must not call"):
        gencol.distances([0], [1], progress=lambda *_: answer(1))
    assert answer(8) == 8


def test_a_dead_child_is_started_again() -> None:
    for _ in range(3):
        os.kill(child_id(), signal.SIGKILL)
        assert answer(3) == 3
    last = child_id()
    with once_solving(lambda: os.kill(last, signal.SIGKILL)), pytest.raises(RuntimeError, match="has died"):
        solve_for_hours()
    assert answer(4) == 4


def test_a_fork_in_the_middle_of_a_call_gets_its_own_child() -> None:
    first = child_id()
    with ThreadPoolExecutor(1) as thread:
        solving = threading.Event()
        with once_solving(solving.set):
            busy = thread.submit(solve_for_hours)
            solving.wait()
        try:
            with multiprocessing.get_context("fork").Pool(2) as forks:
                assert forks.map_async(answer, range(20)).get(60) == list(range(20))
            assert is_running(first) and not busy.done()
        finally:
            os.kill(first, signal.SIGKILL)


@pytest.mark.parametrize("ending", ["pass", "os._exit(0)", "solve_until_killed()"])
def test_no_child_outlives_python(ending: str) -> None:
    program = f"""if True:
        import os, gencol
        def solve_until_killed():
            gencol._child._Child.receive = lambda _: os.kill(os.getpid(), 9)
            gencol.solve(family="cloud", size=50_000, solver="gencol-paper", rule="uniform", threads=1)
        gencol.emd2([], [], [[1]])
        print(gencol._child._child.process.pid, flush=True)
        {ending}"""
    folder = Path(gencol.__file__).parents[1]
    child = int(subprocess.run([sys.executable, "-c", program], cwd=folder, stdout=subprocess.PIPE).stdout)
    wait_until(lambda: not is_running(child))


def test_another_version_is_refused(monkeypatch: pytest.MonkeyPatch) -> None:
    _child._end_child()
    with monkeypatch.context() as patch:
        patch.setattr(_child, "PROTOCOL", 0)
        with pytest.raises(RuntimeError, match="not of this package's version"):
            answer(1)
        patch.setenv("GENCOL_RUNBENCH", "false")
        with pytest.raises(RuntimeError, match="not of this package's version"):
            answer(1)
    assert answer(5) == 5
