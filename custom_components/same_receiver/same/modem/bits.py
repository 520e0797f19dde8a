"""How likely each bit of a burst is to be a one.

Most transmitters keep each tone's phase from bit to bit, and using that gains 2 dB.
Some do not. So each bit is weighed with and without the phase, in the mix that best
explains the burst.
"""

from typing import Final

import numpy as np

from .echo import find_echo
from .smoothing import nearby_mean, nearby_sum
from .waveform import Floats, Phasors

# The mixes that are tried: the share of bits that keep their phase, and the rest.
_SHARES: Final = np.array([(share, 1 - share) for share in (1e-4, 0.5, 0.9, 0.99)])
# How many bits to each side are used to estimate a bit's phase, level and noise.
_PHASE_REACH: Final = 32
_LEVEL_REACH: Final = 64
_NOISE_REACH: Final = 5
_LOWEST_GAIN: Final = 0.3
# Clean audio is treated as having this much noise, in a signal of power 1.
_LOWEST_NOISE: Final = 0.01
# Steady noise seldom makes the misfit around a bit more than this many times the mean.
_USUAL_MISFIT: Final = 1.6
# A misfit beyond this is a click, which says little of the bits around it.
_CLICK: Final = 15
_PASSES: Final = 3
_ECHO_PASSES: Final = 3
# Once every bit has these log odds, another pass would change none.
_CERTAIN: Final = 12
# A log likelihood this far below the largest adds nothing to a sum.
_NEGLIGIBLE: Final = 50
# Log odds below which a bit is taken for a gap in the signal.
_ABSENT: Final = -4
_TINY: Final = 1e-12


def weigh_bits(tones: Phasors, known: Floats) -> tuple[Floats, Floats]:
    """Return each bit's log odds of being a one, and of being signal at all.

    `tones` holds the space and the mark at each bit, scaled to about 1. `known`
    holds the signs of the first bits.
    """
    odds, heard, sent = _weigh(tones, known)
    for _ in range(_ECHO_PASSES):
        if abs(odds).min() > _CERTAIN or (echo := find_echo(tones, sent)) is None:
            break
        new_odds, new_heard, new_sent = _weigh(tones - echo, known)
        if new_heard.sum() < heard.sum():
            break
        odds, heard, sent = new_odds, new_heard, new_sent
    return odds, heard


def _weigh(tones: Phasors, known: Floats) -> tuple[Floats, Floats, Phasors]:
    """Return what `weigh_bits` does, and the tones as they were most likely sent."""
    count = tones.shape[1]
    size = abs(tones)
    ones = np.where(size[1] > size[0], 1.0, 0.0)
    # The first pass measures level and noise on the known bits alone.
    trust = np.where(np.arange(count) < len(known), 1.0, 0.0)
    for done in range(_PASSES):
        ones[: len(known)] = known > 0
        sent = np.array([1 - ones, ones])
        level, noise, noise_factor = _measure(size, sent, trust)
        trust = 1 / noise_factor
        noise = noise * noise_factor

        any_phase = _log_bessel(2 * level * size / noise) - level**2 / noise
        expected = level * _expected_phase(tones, sent * trust)
        in_phase = (2 * (tones * expected.conj()).real - level**2) / noise
        odds, either = _mix(in_phase, any_phase)
        ones = (1 + np.tanh(odds / 2)) / 2
        if done and abs(odds).min() > _CERTAIN:
            break
    return odds, either, sent * expected * (either > _ABSENT)


def _mix(in_phase: Floats, any_phase: Floats) -> tuple[Floats, Floats]:
    """Mix two log likelihoods of each tone, in the shares that suit the whole burst."""
    top = np.maximum(in_phase, any_phase)
    kinds = np.exp(np.maximum(np.array([in_phase, any_phase]) - top, -_NEGLIGIBLE))
    sizes = np.exp(np.maximum(top - top.max(axis=0), -_NEGLIGIBLE))
    fits = np.log(_SHARES @ (kinds * sizes).sum(axis=1)).sum(axis=1)
    in_share, any_share = _SHARES[fits.argmax()]
    space, mark = top + np.log(in_share * kinds[0] + any_share * kinds[1])
    return mark - space, np.logaddexp(space, mark) - np.log(2)


def _measure(size: Floats, sent: Floats, trust: Floats) -> tuple[Floats, ...]:
    """Return each tone's amplitude and noise, and a factor on each bit's noise."""
    on, off = sent * trust, sent[::-1] * trust
    power = size**2
    noise = _mean(power, off) + _LOWEST_NOISE
    level = np.sqrt(np.maximum(_mean(power, on) - noise, noise / 4))

    # Fading, and a radio's gain control, move the level within a burst.
    strength = (sent * size / level).sum(axis=0)
    gain = nearby_mean(strength, _LEVEL_REACH) / _mean(strength, trust)
    level = level * np.maximum(gain, _LOWEST_GAIN)

    # A click or a dropout fits neither tone. Its bits get more noise, so seem unsure.
    misfit = (sent * (size - level) ** 2 + sent[::-1] * power) / noise
    # Noise has two dimensions in the silent tone, and one in the other's amplitude.
    # Each adds 0.5 on average, so dividing by 1.5 makes the mean misfit 1.
    misfit = misfit.sum(axis=0) / 1.5
    nearby = nearby_sum(np.minimum(misfit, _CLICK), _NOISE_REACH) / _NOISE_REACH
    noise_factor = np.maximum(nearby, misfit * (misfit > _CLICK)) / _USUAL_MISFIT
    return level, noise, np.maximum(noise_factor, 1)


def _mean(values: Floats, weights: Floats) -> Floats:
    total = (values * weights).sum(axis=-1, keepdims=True)
    return np.asarray(total / (weights.sum(axis=-1, keepdims=True) + _TINY))


def _expected_phase(tones: Phasors, weights: Floats) -> Phasors:
    """Return the phase that the bits around each bit predict for it."""
    count = tones.shape[1]
    # A tone that is off its frequency turns by the same angle at each bit.
    length = 2 << count.bit_length()
    own = tones * weights
    turn = abs(np.fft.fft(own, length)).argmax(axis=1) / length
    turning = np.exp(2j * np.pi * np.outer(turn, np.arange(count)))
    steady = own * turning.conj()
    others = np.array([nearby_sum(tone, _PHASE_REACH) for tone in steady]) - steady
    return np.asarray(turning * others / (abs(others) + _TINY))


def _log_bessel(x: Floats) -> Floats:
    """Return log I0(x), to within 0.1, with no overflow."""
    root = np.hypot(x, 1)
    return np.asarray(root - np.log(2 * np.pi * root) / 2 - 0.05)
