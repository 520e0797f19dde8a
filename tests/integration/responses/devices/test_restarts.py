"""Home Assistant is killed or restarted while the house responds."""

from homeassistant.core import CoreState
import pytest

from custom_components.same_receiver.alerts.manager import DATA_ALERTS
from custom_components.same_receiver.same.sounds import SIGNAL_SECONDS
from tests.integration.boards import QUAKE, TORNADO
from tests.integration.home import HOUR, MINUTE
from tests.integration.responses.fakes import Gate, Lock, Siren, Speaker
from tests.integration.responses.house import House
from tests.integration.responses.real_devices.speakers import Echo, Satellite

BLACKOUT = 30 * HOUR


class Rig:
    """A house whose devices keep their state, or lose it, while we are down."""

    def __init__(self, home):
        self.home = home

    async def equip(self, **states):
        hass = self.home.hass
        hass.config.internal_url = "http://192.168.1.2:8123"
        house = self.house = House(hass, self.home.clock)
        self.speaker = Speaker("a", **states.get("speaker", {}))
        self.siren = Siren("a", **states.get("siren", {}))
        self.lock = Lock("a", **states.get("lock", {}))
        self.gate = Gate("a", is_closed=None, assumed_state=True)
        await house.add(self.speaker, self.siren, self.lock, self.gate)
        self.voice = await house.add_voice()
        await house.automate(
            "wake_the_house", speakers=["media_player.a"], sirens=["siren.a"]
        )
        await house.automate("open_doors", locks=["lock.a"], gates=["cover.a"])

    async def come_back(self, state=CoreState.running, *, still_sounding=False):
        speaker = {"volume_level": self.speaker.volume_level}
        if still_sounding:
            speaker["state"] = "playing"
            speaker["media_content_id"] = self.speaker.media_content_id
        await self.home.start(state)
        await self.equip(
            speaker=speaker,
            siren={"is_on": still_sounding},
            lock={"is_locked": self.lock.is_locked},
        )

    @property
    def sounding(self):
        return self.speaker.audible, self.siren.is_on

    @property
    def stayed_silent(self):
        return not {"play", "on"}.intersection(self.speaker.calls + self.siren.calls)


@pytest.fixture
async def rig(unstarted_home):
    await unstarted_home.start()
    rig = Rig(unstarted_home)
    rig.board = await unstarted_home.add()
    await rig.equip()
    # Home Assistant takes this long to store its registries.
    await unstarted_home.wait(11)
    return rig


@pytest.fixture
def home(rig):
    return rig.home


@pytest.fixture
async def quake(home, rig):
    entry = rig.board.hear(QUAKE)
    await home.wait(10)
    assert rig.sounding == (1, True)
    return entry


@pytest.mark.parametrize("still_sounding", [False, True])
@pytest.mark.parametrize("how", ["stop", "kill"])
@pytest.mark.parametrize("known_by", ["uptime", "age"])
@pytest.mark.usefixtures("quake")
async def test_the_alarm_goes_on_and_nothing_else_is_repeated(
    home, rig, how, known_by, still_sounding
):
    await getattr(home, how)()
    if known_by == "age":
        home.clock.reboot(home.folder, 20, clock_chip=False)
    else:
        rig.board.unplug()
        await home.wait(20)
    await rig.come_back(still_sounding=still_sounding)
    await home.wait(4)
    assert (rig.sounding, rig.speaker.sound) == ((1, True), "seismic")
    await home.wait(25)
    assert rig.sounding == (1, True)
    await home.wait(2)
    assert (rig.sounding, rig.speaker.volume_level) == ((0, False), 0.3)
    assert rig.speaker.calls.count("play") == 1
    assert len(home.events("alert")) == len(home.events("alert_ended")) == 1
    assert rig.gate.calls == rig.lock.calls == []
    await home.skip(14 * MINUTE - 2)
    assert not rig.lock.is_locked
    await home.wait(2)
    assert rig.lock.is_locked
    assert "not_sounded" not in home.repairs


@pytest.mark.usefixtures("quake")
async def test_it_goes_on_as_soon_as_the_board_answers(home, rig):
    await home.kill()
    await rig.come_back(CoreState.starting)
    await home.wait(1)
    assert rig.sounding == (1, True)


@pytest.mark.parametrize("restarts", [1, 2])
@pytest.mark.usefixtures("quake")
async def test_after_a_reboot_it_waits_for_the_alert_s_age(home, rig, restarts):
    rig.board.unplug()
    home.clock.reboot(home.folder)
    for _ in range(restarts):
        await home.stop()
        await rig.come_back()
        await home.wait(8)
        assert rig.stayed_silent
    rig.board.plug()
    await home.wait(5)
    assert rig.sounding == (1, True)


@pytest.mark.usefixtures("quake")
async def test_a_second_kill_loses_nothing(home, rig):
    for _ in range(2):
        await home.kill()
        await rig.come_back()
        await home.wait(5)
        assert rig.sounding == (1, True)
    await home.wait(41)
    assert (rig.sounding, rig.speaker.volume_level) == ((0, False), 0.3)


@pytest.mark.parametrize("board_lost_power", [False, True])
@pytest.mark.usefixtures("quake")
async def test_a_host_with_no_clock_stays_silent(home, rig, board_lost_power):
    await home.kill()
    home.clock.reboot(home.folder, BLACKOUT, clock_chip=False)
    if board_lost_power:
        rig.board.restart()
    await rig.come_back()
    await home.wait(2 * MINUTE)
    assert rig.stayed_silent
    assert rig.speaker.volume_level == 0.3


@pytest.mark.usefixtures("quake")
async def test_ntp_after_a_blackout_locks_the_door_and_frees_the_gate(home, rig):
    await home.kill()
    home.clock.reboot(home.folder, BLACKOUT, clock_chip=False)
    rig.board.restart()
    await rig.come_back()
    await home.wait(10)
    assert not rig.lock.is_locked
    home.clock.step(BLACKOUT)
    await home.wait(6)
    assert rig.lock.is_locked
    rig.board.hear(QUAKE)
    await home.wait(1)
    assert (rig.sounding, rig.gate.calls) == ((1, True), ["open"])


@pytest.mark.parametrize("step", [-24 * HOUR, -20, 20, 24 * HOUR])
@pytest.mark.parametrize("by_hand", [False, True])
async def test_a_step_while_we_are_down_changes_no_response(home, rig, step, by_hand):
    if by_hand:
        await rig.house.alert()
    else:
        rig.board.hear(QUAKE)
    await home.wait(10)
    await home.kill()
    rig.board.unplug()
    await home.wait(20)
    home.clock.step(step)
    await rig.come_back()
    await home.wait(29)
    assert rig.sounding == (1, True)
    await home.wait(2)
    assert rig.sounding == (0, False)
    await home.skip(14 * MINUTE - 2)
    assert not rig.lock.is_locked
    await home.wait(2)
    assert rig.lock.is_locked


async def test_what_no_receiver_can_date_stays_silent_after_a_reboot(home, rig):
    await rig.house.alert()
    await home.wait(10)
    home.clock.reboot(home.folder)
    for _ in range(2):
        await home.stop()
        await rig.come_back()
        await home.wait(10)
        assert rig.stayed_silent


@pytest.mark.parametrize("action", ["quiet", "dismiss"])
@pytest.mark.usefixtures("quake")
async def test_what_was_stopped_stays_silent(home, rig, action):
    await home.call(action)
    await home.wait(0.1)
    await home.kill()
    await rig.come_back()
    await home.wait(MINUTE)
    assert rig.stayed_silent


@pytest.mark.parametrize("ended", ["silenced", "cancelled"])
async def test_what_only_the_log_knows_to_be_over_stays_silent(home, rig, quake, ended):
    holds = home.storage / "same_receiver.holds"
    while_sounding = holds.read_bytes()
    rig.board.change(quake, ended=ended)
    await home.wait(1)
    await home.kill()
    holds.write_bytes(while_sounding)
    await rig.come_back()
    await home.wait(MINUTE)
    assert rig.stayed_silent


@pytest.mark.usefixtures("quake")
async def test_that_an_alert_was_quieted_is_remembered(home, rig):
    await home.call("quiet")
    await home.wait(0.1)
    await home.kill()
    await rig.come_back()
    await home.wait(5)
    assert [alert.quieted for alert in home.hass.data[DATA_ALERTS].alerts] == [True]
    await home.call("sound_alarm", alert=home.events("alert")[0], sirens="siren.a")
    assert rig.stayed_silent


@pytest.mark.parametrize("ended", ["silenced", "cancelled"])
@pytest.mark.parametrize("state", [CoreState.running, CoreState.starting])
async def test_what_the_board_ended_meanwhile_stays_silent(
    home, rig, quake, ended, state
):
    await home.kill()
    quake.ended = ended
    await rig.come_back(state, still_sounding=True)
    await home.wait(5)
    assert rig.stayed_silent
    assert rig.sounding == (0, False)


@pytest.mark.parametrize("action", ["quiet", "dismiss"])
@pytest.mark.usefixtures("quake")
async def test_what_is_stopped_before_the_age_comes_stays_silent(home, rig, action):
    await home.kill()
    home.clock.reboot(home.folder)
    rig.board.unplug()
    await rig.come_back()
    await home.call(action)
    rig.board.plug()
    await home.wait(10)
    assert rig.stayed_silent


@pytest.mark.parametrize("reboots", [False, True])
async def test_a_signal_goes_on_for_its_own_time_with_no_speech(home, rig, reboots):
    rig.board.hear(TORNADO)
    await home.wait(30)
    # The journal is now listed from this later message, so the warning's age is not.
    rig.board.hear(TORNADO.replace("039173", "039051"), "other_area")
    await home.wait(30)
    assert rig.voice.said
    await home.kill()
    if reboots:
        home.clock.reboot(home.folder)
    home.clock.jump(30)
    home.clock.step(-30)
    await rig.come_back()
    await home.wait(SIGNAL_SECONDS["shelter"] - 91)
    assert rig.speaker.sound == "shelter"
    assert rig.siren.times("on")[:3] == [0, 12, 24]
    await home.wait(2)
    assert rig.sounding == (0, False)
    assert (rig.voice.said, rig.speaker.calls.count("play")) == ([], 1)


async def test_a_signal_started_by_hand_goes_on_unless_it_is_quieted(home, rig):
    await home.call("sound_signal", signal="evacuate", speakers="media_player.a")
    await home.wait(10)
    await home.kill()
    await rig.come_back()
    await home.wait(4)
    assert rig.speaker.sound == "evacuate"
    await home.kill()
    await rig.come_back()
    await home.call("quiet")
    await home.wait(10)
    assert rig.stayed_silent


@pytest.mark.parametrize("headers", [(QUAKE, TORNADO), (TORNADO, QUAKE)])
async def test_the_signal_that_waited_for_an_alarm_follows_it(home, rig, headers):
    for header in headers:
        rig.board.hear(header)
    await home.wait(10)
    await home.kill()
    await rig.come_back()
    await home.wait(49)
    assert rig.speaker.sound == "seismic"
    await home.wait(2)
    assert rig.speaker.sound == "shelter"


async def test_the_owner_s_sound_and_volume_are_kept(home, rig):
    sound = {"media_content_id": "http://nas/own.mp3", "media_content_type": "music"}
    await home.call(
        "sound_alarm",
        alert={"id": "1", "seismic": True},
        speakers="media_player.a",
        sound=sound,
        volume=60,
    )
    await home.wait(10)
    await home.kill()
    await rig.come_back(still_sounding=True)
    await home.wait(30)
    assert (rig.speaker.sound, rig.speaker.audible) == ("own.mp3", 0.6)
    assert rig.speaker.calls.count("play") == 1


async def test_a_satellite_goes_on_and_an_announcer_does_not(boot, clock):
    async with boot() as house:
        await house.start()
        await (satellite := Satellite()).add_to(house.hass)
        await (echo := Echo()).add_to(house.hass)
        speakers = [satellite.entity_id, echo.announcer]
        await house.automate("seismic_sound", speakers=speakers)
        await house.alert()
        await house.wait(1)
        assert len(satellite.announcements) == len(echo.announced) == 1
    clock.jump(29)
    async with boot() as house:
        await house.start()
        await (satellite := Satellite()).add_to(house.hass)
        await (echo := Echo()).add_to(house.hass)
        await house.wait(MINUTE)
        assert (len(satellite.announcements), echo.announced) == (10, [])


@pytest.mark.parametrize("kind", ["drill", "trial"])
async def test_a_drill_goes_on_without_sirens_and_a_trial_does_not(home, rig, kind):
    if kind == "drill":
        await rig.house.drill()
    else:
        await rig.house.run_by_hand("wake_the_house")
    await home.wait(0.3)
    assert rig.speaker.sound == "drill"
    await home.kill()
    await rig.come_back()
    await home.wait(3.5)
    assert rig.speaker.sound == ("drill" if kind == "drill" else None)
    assert "on" not in rig.siren.calls
