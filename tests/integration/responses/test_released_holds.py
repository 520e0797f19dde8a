"""What the first release stored in mid-alert is still put back."""

from pathlib import Path
import shutil

from .fakes import Light, Lock, Siren, Speaker
from .house import MINUTE

VERSION_1 = Path(__file__).parents[1] / "holds-version-1.json"


async def test_version_1_is_put_back(boot, tmp_path):
    (tmp_path / ".storage").mkdir()
    shutil.copy(VERSION_1, tmp_path / ".storage" / "same_receiver.holds")
    async with boot() as house:
        await house.start()
        await house.add(
            hall := Speaker("Hall", state="playing", volume_level=1),
            study := Speaker("Study", state="playing"),
            siren := Siren("Yard", is_on=True),
            light := Light("Stairs", is_on=True, brightness=255),
            lock := Lock("Door", is_locked=False),
        )
        await house.wait(31)
        assert (hall.state, hall.volume_level, hall.is_volume_muted) == (
            "off",
            0.25,
            True,
        )
        assert (study.calls, siren.calls, lock.calls) == (["stop"], ["off"], [])
        await house.wait(14 * MINUTE)
        assert (light.shine, lock.state) == (40, "locked")
        assert house.repairs == {}
