from contextlib import suppress
import json
import os
from pathlib import Path
import pty
import signal
import struct
import subprocess
import wave

import numpy as np
import pytest

from custom_components.same_receiver.same.modem.encoder import modulate, transmission
from harness.signals.audio_channel import RATE, to_pcm
from harness.signals.transmissions import EARTHQUAKE, TEST, TORNADO

WIND = EARTHQUAKE.replace("EQW", "EWW")


def write_wav(name, audio, rate=RATE):
    with wave.open(name, "wb") as wav:
        wav.setparams((1, 2, rate, 0, "NONE", ""))
        wav.writeframes(to_pcm(audio))
    return name


def bursts(*texts, gap=4000):
    return np.concatenate([np.pad(modulate(text, RATE), (0, gap)) for text in texts])


def convert(name, options=""):
    source = write_wav("source.wav", bursts(TEST, TEST))
    command = ["ffmpeg", "-loglevel", "error", "-i", source, *options.split(), name]
    subprocess.run(command, check=True)
    return Path(name)


def test_the_real_alert_is_one_line_with_its_early_time_and_its_whole_header(run):
    alert = np.tile(transmission(EARTHQUAKE, RATE, gap=0.1), 3)

    result = run("decode", write_wav("alert.wav", alert))

    assert (result.status, result.err) == (0, "")
    assert result.messages == [
        {
            "t": 0.558,
            "header": EARTHQUAKE,
            "event_code": "EQW",
            "areas": ["000000"],
            "level": "warning",
            "originator": "CIV",
            "sender": "XDIF/005",
            "seismic": True,
            "complete": True,
            "damaged": False,
            "cancelled": False,
            "number": 1,
        }
    ]


def test_a_recording_cut_at_600_ms_gives_the_alert(run):
    cut = modulate(EARTHQUAKE, RATE)[: round(0.6 * RATE)]

    (message,) = run("decode", write_wav("cut.wav", cut)).messages

    assert (message["header"], message["complete"]) == (EARTHQUAKE[:19], False)


def test_updates_show_each_step_of_a_false_alert(run):
    name = write_wav("false.wav", bursts(EARTHQUAKE, WIND, WIND, gap=RATE))

    plain, updated = run("decode", name), run("decode", "--updates", name)

    assert plain.each("cancelled") == [True, False]
    assert updated.each("header") == [EARTHQUAKE[:19], EARTHQUAKE, EARTHQUAKE, WIND]
    assert updated.each("number") == [1, 1, 1, 2]
    assert updated.each("cancelled") == [False, False, True, False]


def test_areas_and_seismic_mode(run):
    name = write_wav("two.wav", bursts(TORNADO, "NNNN", EARTHQUAKE, EARTHQUAKE))

    result = run("decode", "--area", "009014", "--no-seismic", name)

    assert result.each("header") == [EARTHQUAKE]
    assert (result.each("seismic"), result.each("number")) == ([False], [1])


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("u8.wav", "-c:a pcm_u8 -ar 8000"),
        ("s24.wav", "-c:a pcm_s24le -af pan=stereo|c1=c0"),
        ("rf64.wav", "-c:a pcm_f32le -rf64 always -af volume=1e-6"),
        ("mulaw.wav", "-c:a pcm_mulaw"),
        ("./-a:b.m4a", ""),
    ],
)
def test_formats(name, options, run):
    assert run("decode", "--", convert(name, options)).each("header") == [TEST]


@pytest.mark.parametrize("name", ["in.mp3", "in.wav", "in.aac", "in.ts"])
def test_a_container_on_standard_input(name, run):
    assert run("decode", stdin=convert(name).read_bytes()).each("header") == [TEST]


@pytest.mark.parametrize("name", ["video.mkv", "video.mp4", "video.ts"])
@pytest.mark.parametrize("piped", [False, True])
def test_every_audio_track_is_searched(name, piped, run):
    write_wav("second.wav", np.pad(bursts(TEST, TEST), (2 * RATE, 0)))
    command = (
        "ffmpeg -loglevel error -f lavfi -i color=s=32x32:d=1"
        " -f lavfi -i anoisesrc=d=1:seed=1 -i second.wav"
        f" -map 0 -map 1 -map 2 -ac:a:0 2 -c:v mpeg4 -c:a aac {name}"
    )
    subprocess.run(command.split(), check=True)

    arguments = () if piped else (name,)
    result = run("decode", *arguments, stdin=Path(name).read_bytes())

    assert (result.each("header"), result.err) == ([TEST], "")


@pytest.mark.parametrize(("code", "width"), [(1, 2), (1, 3), (1, 4), (3, 4)])
def test_a_big_endian_wav(code, width, run):
    audio = np.clip(bursts(TEST) / 2 + np.sin(np.arange(len(bursts(TEST)))) / 99, -1, 1)
    samples = (audio * 2**31).astype(">i4") if code == 1 else audio.astype(">f4")
    data = samples.view(np.uint8).reshape(-1, 4)[:, :width].tobytes()
    layout = struct.pack(">HHIIHH", code, 1, RATE, RATE * width, width, 8 * width)
    chunks = b"WAVEfmt \0\0\0\x10" + layout + b"data" + len(data).to_bytes(4) + data
    Path("a.wav").write_bytes(b"RIFX" + len(chunks).to_bytes(4) + chunks)

    assert run("decode", "a.wav").each("header") == [TEST]


def test_an_mp3_with_no_tag(run):
    data = convert("a.mp3", "-id3v2_version 0 -write_xing 0").read_bytes()

    assert run("decode", "--rate", RATE, "a.mp3").each("header") == [TEST]
    assert run("decode", stdin=data[150:]).each("header") == [TEST]


def test_an_m4a_that_ends_with_its_index(run):
    data = convert("a.m4a", "-ar 96000 -ac 2 -b:a 500k").read_bytes()

    assert run("decode", stdin=data).each("header") == [TEST]
    cut = run("decode", stdin=data[:3000])
    assert cut.status == 1
    assert cut.err.endswith("standard input: it is damaged or cut short.\n")


def test_it_says_when_raw_samples_were_only_assumed(run):
    data = to_pcm(modulate(TEST, 48000))

    assert run("decode", stdin=data).err == (
        "same-receiver: No message in standard input."
        " Raw samples at 22050 Hz were assumed. For others, give --rate.\n"
    )
    assert "assumed" not in run("decode", "--rate", RATE, stdin=data).err


def test_a_wav_whose_recorder_never_wrote_its_length(run):
    data = Path(write_wav("a.wav", bursts(TEST))).read_bytes()
    Path("a.wav").write_bytes(data[:40] + bytes(4) + data[44:-1])

    assert run("decode", "a.wav").each("header") == [TEST]


@pytest.mark.parametrize(
    ("data", "options"),
    [
        pytest.param(bytes(9000) + to_pcm(bursts(TEST)), "", id="after silence"),
        pytest.param(
            b"a\0b\0 \0" * 3000 + to_pcm(bursts(TEST)), "", id="with an offset"
        ),
        pytest.param(to_pcm(modulate(TEST, 48000)), "--rate 48000", id="rate"),
        pytest.param(
            bursts(TEST).repeat(2).astype("<f4").tobytes(),
            "--format f32le --channels 2",
            id="stereo floats",
        ),
    ],
)
def test_raw_samples(data, options, run):
    assert run("decode", "-", *options.split(), stdin=data).each("header") == [TEST]


def test_a_live_alert_is_printed_before_its_burst_ends_and_only_once(start):
    samples, early = to_pcm(bursts(*[EARTHQUAKE] * 3)), 2 * round(0.6 * RATE)
    process = start("decode")

    process.stdin.write(samples[:early])
    message = json.loads(process.stdout.readline())

    assert (message["t"], message["header"]) == (0.558, EARTHQUAKE[:19])
    assert process.communicate(samples[early:]) == (b"", b"")
    assert process.returncode == 0


def test_ctrl_c_ends_it_quietly(start):
    process = start("decode")
    process.stdin.write(to_pcm(bursts(EARTHQUAKE)))
    process.stdout.readline()

    process.send_signal(signal.SIGINT)

    assert (process.wait(), process.stderr.read()) == (130, b"")


def test_a_terminal_shows_progress_and_is_left_clean(start):
    screen, terminal = pty.openpty()
    process = start("decode", write_wav("a.wav", bursts(TEST, TEST)), stderr=terminal)
    os.close(terminal)

    shown = b""
    with suppress(OSError), os.fdopen(screen, "rb", buffering=0) as file:
        while more := file.read(100):
            shown += more

    *_, progress, blank, rest = shown.split(b"\r")
    assert progress == b"100%  0:00:02  messages: 1"
    assert (blank, rest) == (b" " * len(progress), b"")
    assert json.loads(process.stdout.read())["header"] == TEST
