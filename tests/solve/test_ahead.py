import threading

import pytest

from treepart.solve.ahead import ahead


@pytest.mark.parametrize("threads", [1, 2])
def test_the_reader_sees_every_item_in_order(threads):
    with ahead(lambda _: iter([0, None, (), 3]), threads) as items:
        assert list(items) == [0, None, (), 3]


@pytest.mark.parametrize("threads", [1, 2])
def test_an_error_of_the_producer_reaches_the_reader(threads):
    with pytest.raises(ZeroDivisionError), ahead(lambda _: (1 / number for number in (1, 0)), threads) as items:
        list(items)


def test_one_thread_produces_nothing_before_it_is_read():
    numbers = iter(range(5))
    with ahead(lambda _: numbers, 1) as items:
        assert next(items) == 0
    assert next(numbers) == 1


def test_a_spare_thread_starts_unasked_and_ends_when_the_reader_leaves():
    started, workers = threading.Event(), []

    def produce(is_unwanted):
        workers.append(threading.current_thread())
        started.set()
        while not is_unwanted():
            yield 0

    def leave_early():
        with ahead(produce, 2):
            assert started.wait(60)
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        leave_early()
    assert not workers[0].is_alive()
