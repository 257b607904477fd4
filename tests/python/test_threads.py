"""Threads that share a display. What could deadlock with the GIL runs in a process of its own."""

import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor, wait

import pytest
from package import rows, run, vfd


@pytest.fixture
def display():
    return vfd.open("M202SD22AA", "sim")


def script(source):
    return run(sys.executable, "-c", textwrap.dedent(source), timeout=60)


def test_screens_are_never_mixed():
    script("""
        from concurrent.futures import ThreadPoolExecutor
        import vfd

        display = vfd.open("M202SD22AA", "sim")

        def work(letter):
            for _ in range(50):
                display.show(letter * 20 + "\\n" + letter * 20)
                with display.batch():
                    display.write_at(0, 0, letter * 20)
                    display.write_at(1, 0, letter * 20)
                assert len(set("".join(display.simulator.glass().rows))) == 1

        with ThreadPoolExecutor(4) as pool:
            list(pool.map(work, "ABCD"))
    """)


def test_a_call_releases_the_gil():
    # With this interval a thread never loses the GIL unless it lets go.
    script("""
        import sys, threading, vfd

        display = vfd.open("M202SD22AA", "sim")
        sys.setswitchinterval(1000)
        go, ran = threading.Event(), []
        threading.Thread(target=lambda: (go.wait(), ran.append(True))).start()
        go.set()
        assert not ran
        while not ran:
            display.refresh()
    """)


def test_ctrl_c_ends_the_wait_for_a_batch():
    output = script("""
        import os, signal, threading, time, vfd

        signal.signal(signal.SIGINT, signal.default_int_handler)
        display = vfd.open("M202SD22AA", "sim")
        entered = threading.Event()

        def hold():
            with display.batch():
                entered.set()
                time.sleep(0.3)
                os.kill(os.getpid(), signal.SIGINT)
                threading.Event().wait()

        threading.Thread(target=hold, daemon=True).start()
        entered.wait()
        try:
            display.show("never")
        except KeyboardInterrupt:
            print("interrupted", flush=True)
    """)
    assert output == "interrupted\n"


def test_other_threads_wait_for_a_batch(display):
    with ThreadPoolExecutor(1) as pool, display.batch():
        other = pool.submit(display.write_at, 0, 0, "B")
        assert not wait([other], timeout=0.2).done
        display.show("AA")
    assert rows(display) == ["BA", ""]


def test_closing_in_a_batch_frees_those_who_wait(display):
    with ThreadPoolExecutor(1) as pool, pytest.raises(vfd.Error, match="closed"), display.batch():
        other = pool.submit(display.show, "B")
        display.close()
        assert "closed" in str(other.exception(timeout=30))


def test_a_lost_batch_ends(display):
    thread = threading.Thread(target=lambda: (display.batch().__enter__(), display.show("A")))
    thread.start()
    thread.join()
    assert rows(display) == ["A", ""]
