"""A stream's pace, at one byte for each millisecond."""

import asyncio

import pytest

from custom_components.same_receiver.sources.local.live_stream import (
    LiveStream,
    StreamError,
)


async def follow(home, piece_seconds, every, seconds):
    """Return the seconds that were read, and why that stopped if it did."""
    reader, read = asyncio.StreamReader(), []
    stream = LiveStream(reader, 1000, max_lag=15)

    async def consume():
        while True:
            read.append(stream.seconds_in(await stream.async_read()))

    task = asyncio.create_task(consume())
    for _ in range(round(seconds / every)):
        reader.feed_data(bytes(round(piece_seconds * 1000)))
        await home.wait(every)
    error = task.exception() if task.done() else None
    task.cancel()
    return sum(read), error


@pytest.mark.parametrize(("piece", "every"), [(10, 10), (0.999, 1)])
async def test_a_stream_in_segments_or_with_a_slow_clock_is_well(home, piece, every):
    read, error = await follow(home, piece, every, 600)
    assert (read, error) == (pytest.approx(600, abs=1), None)


async def test_a_trickle_is_given_up(home):
    read, error = await follow(home, 0.5, 1, 60)
    assert isinstance(error, StreamError)
    assert read < 21


async def test_a_flood_is_held_to_four_times_real_time(home):
    read, _ = await follow(home, 100, 1, 30)
    assert read == pytest.approx(120 + 4 * 30, abs=2)
