"""A process that is killed leaves the whole old file or the whole new one, no litter and no orphan."""

import os
import signal
import sys
import time
from itertools import count

import pytest

import rangka
from mishaps import full_disk, posix_only
from rangka.files import atomic
from rangka.files.atomic import write_atomically

pytestmark = [posix_only, pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")]


def forked(work):
    if child := os.fork():
        return child
    try:
        work()
        os._exit(0)
    finally:
        os._exit(1)


def ending_of(child):
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def signalled_at(moment, number, work):
    """The child signals itself as it comes to the moment-th of the writer's lines."""
    reached = set()

    def trace(frame, event, _):
        if frame.f_code.co_filename != atomic.__file__:
            return None
        if frame.f_code.co_name in ("write_atomically", "_temporary_for", "_replace") and event == "line":
            reached.add(frame.f_lineno)
            if len(reached) == moment:
                sys.settrace(None)
                os.kill(os.getpid(), number)
        return trace

    return forked(lambda: (sys.settrace(trace), work()))


def test_killed_at_each_line_of_the_writer(path, old, new):
    whole, littered = [], False
    for moment in count(1):
        ending = ending_of(signalled_at(moment, signal.SIGKILL, lambda: write_atomically(path, new)))
        whole.append({old: "old", new: "new"}[path.read_bytes()])
        littered |= any(one.stat().st_size for one in path.parent.glob(".*"))
        write_atomically(path, old)
        assert not any(one.stat().st_size for one in path.parent.glob(".*"))
        if ending != -signal.SIGKILL:
            break
    assert (ending, littered) == (0, True)
    assert whole == sorted(whole, reverse=True) and whole.count("old") > 10 and whole.count("new") > 3


@pytest.mark.parametrize("written", [1, 5000, -1])
def test_killed_with_the_file_half_written(path, old, new, written):
    def write():
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)  # so that the system kills it at that byte
        with full_disk(written % len(new)):
            write_atomically(path, new)

    assert ending_of(forked(write)) == -signal.SIGXFSZ
    assert [one.stat().st_size for one in path.parent.glob(".*")] == [written % len(new)]
    assert path.read_bytes() == old
    write_atomically(path, new)
    assert list(path.parent.iterdir()) == [path]


def test_killed_from_outside_while_saving_again_and_again(path, portal, edited):
    def keep_saving():
        while True:
            rangka.save(path, edited)
            rangka.save(path, portal.model, portal)

    for delay in (0.02, 0.07, 0.15):
        child = forked(keep_saving)
        time.sleep(delay)
        os.kill(child, signal.SIGKILL)
        assert ending_of(child) == -signal.SIGKILL
        project = rangka.load(path)
        assert project.model in (portal.model, edited) and not project.notes


def test_the_temporary_file_of_a_living_writer_is_left_alone(path, new):
    def write():
        replace = os.replace
        os.replace = lambda *names: (os.kill(os.getpid(), signal.SIGSTOP), replace(*names))
        write_atomically(path, new)

    os.waitpid(child := forked(write), os.WUNTRACED)
    try:
        write_atomically(path.with_name("other.h5"), new)
    finally:
        os.kill(child, signal.SIGCONT)
    assert (ending_of(child), path.read_bytes()) == (0, new)


def test_what_another_computer_left_goes_only_once_it_is_old(path, new):
    stale, fresh, mine = (path.with_name(name) for name in (".rangka-0a.tmp", ".rangka-0b.tmp", "notes.tmp"))
    for file in (stale, fresh, mine):
        file.write_bytes(b"half")
    for file in (stale, mine):
        os.utime(file, (0, time.time() - 3600))
    write_atomically(path, new)
    assert set(path.parent.iterdir()) == {path, fresh, mine}


def test_the_solver_ends_with_a_window_that_is_killed():
    import multiprocessing
    import select

    from rangka_gui.worker import serve

    def window():
        context = multiprocessing.get_context("fork")
        ours, theirs = context.Pipe()  # the solver inherits both ends, so it is as deaf to their closing as in a solve
        multiprocessing.current_process().daemon = False
        context.Process(target=serve, args=(theirs,)).start()
        ours.send((rangka.Model(), False, None, None))
        ours.recv()
        os.kill(os.getpid(), signal.SIGKILL)

    reading, writing = os.pipe()
    child = forked(window)
    os.close(writing)
    with open(reading, "rb") as lifeline:  # it ends once the last process that shares it has
        assert ending_of(child) == -signal.SIGKILL
        assert select.select([lifeline], [], [], 20)[0] == [lifeline]
