"""Progress, stopping, notices and threads."""

import datetime
import os
import pickle
import random
import signal
import threading
import unittest.mock
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support import InFolder

import misolve
from misolve import independent_set

# No rule reduces this graph, so only a limit or a request ends the search.
EDGES = [(i % 2000, v) for i, v in enumerate(random.Random(7).choices(range(2000), k=12000))]
NEVER = datetime.timedelta(minutes=5)


def open_files():
    return len(os.listdir("/proc/self/fd"))


class Running(InFolder):
    def test_progress_comes_on_the_callers_thread_and_can_stop_the_search(self):
        seen = []

        def stop_at_a_set(progress):
            seen.append((threading.current_thread(), progress.best))
            return bool(progress.best)

        weights = [0.125] * 2000
        result = independent_set(EDGES, weights=weights, time_limit=NEVER, progress=stop_at_a_set)
        self.assertEqual(result.stop, "interrupted")
        self.assertEqual({thread for thread, _ in seen}, {threading.main_thread()})
        self.assertTrue(0.5 * result.weight < seen[-1][1] <= result.weight)

    def test_ctrl_c_keeps_the_best_set(self):
        def interrupt_later(progress):
            if progress.best and not timer.ident:
                timer.start()

        timer = threading.Timer(0.01, os.kill, (os.getpid(), signal.SIGINT))
        earlier_handler = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, earlier_handler)
        with self.assertRaises(KeyboardInterrupt) as caught:
            independent_set(EDGES, time_limit=NEVER, output="set", progress=interrupt_later)
        result = caught.exception.result
        self.assertEqual(result.stop, "interrupted")
        self.assertTrue(misolve.check(EDGES, result).maximal)
        self.assertEqual(list(map(int, Path("set").read_text().split())), result.vertices)

    def test_ctrl_c_while_reading_has_no_set(self):
        def edges():
            yield 1, 2
            raise KeyboardInterrupt

        with self.assertRaises(misolve.Interrupted) as caught:
            independent_set(edges())
        self.assertIsNone(caught.exception.result)

    def test_a_callbacks_exception_ends_the_search(self):
        with self.assertRaises(ZeroDivisionError):
            independent_set(EDGES, time_limit=NEVER, progress=lambda progress: progress.best and 1 / 0)

    def test_a_set_that_cannot_be_recorded_stays_on_the_error(self):
        with self.assertRaises(misolve.ResourceError) as caught:
            independent_set([(1, 2), (2, 3)], trace="/dev/full")
        self.assertEqual(caught.exception.result.vertices, [1, 3])

    def test_notices_are_warnings_at_the_callers_line(self):
        with self.assertWarnsRegex(misolve.Notice, "no vertex weights") as caught:
            independent_set([(1, 2)], weighted=True)
        self.assertEqual(caught.filename, __file__)
        self.assertEqual(len(independent_set([(1, 2)], weighted=True, quiet=True).report["notices"]), 1)

    def test_calls_in_threads_give_what_one_gives_alone(self):
        def solve(_):
            flags = {"work_limit": 1e6, "memory": 2**27, "threads": 1, "param": {"cut_degree": 30}}
            return independent_set(EDGES, **flags).vertices

        with ThreadPoolExecutor(2) as pool:
            self.assertEqual(list(pool.map(solve, range(2))), [solve(0)] * 2)

    def test_a_run_goes_on_from_earlier_results(self):
        results = [independent_set(EDGES, work_limit=2e6, seed=seed) for seed in (1, 2)]
        combined = independent_set(EDGES, initial=results, work_limit=1)
        self.assertGreaterEqual(combined.size, max(result.size for result in results))

    def test_a_target_is_in_the_users_unit(self):
        result = independent_set(EDGES, weights=[0.1] * 2000, target=40.25, time_limit=NEVER)
        self.assertTrue(result.stop == "target" and result.weight > 40.25)

    def test_only_a_large_result_holds_its_graph_open(self):
        before = open_files()
        small = independent_set([(1, 2), (2, 3)])
        self.assertEqual(open_files(), before)
        with unittest.mock.patch("misolve._results._SMALL_VERTICES", 0):
            large, dropped = independent_set([(1, 2), (2, 3)]), misolve.clique([(1, 2)])
        self.assertGreater(open_files(), before)
        self.assertEqual(pickle.loads(pickle.dumps(large)).assignment, small.assignment)
        self.assertFalse(hasattr(dropped, "assignment"))
        del dropped
        self.assertEqual(open_files(), before)
