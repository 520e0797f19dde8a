"""The steps that choose what wakes the house, and end with a sound."""

import asyncio
from collections.abc import Mapping, Sequence
from typing import Final

from homeassistant.components.automation import automations_with_blueprint
from homeassistant.components.automation.const import DOMAIN as AUTOMATION_DOMAIN
from homeassistant.config_entries import ConfigEntryBaseFlow, ConfigFlowResult
from homeassistant.const import ATTR_ENTITY_ID, SERVICE_TURN_ON
from homeassistant.helpers.selector import (
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
)
import probatio

from ..const import DOMAIN
from ..foreign.groups import without_groups
from ..health.automation_steps import find_steps
from ..health.device_faults import async_device_faults
from ..health.device_repairs import DATA_DEVICE_REPAIRS, NOT_SOUNDED, name_of
from ..protection.monitor import DATA_PROTECTION, OwnAlarm
from ..protection.verdict import AUTOMATIONS_PAGE
from ..receiver import async_receivers
from ..responses.manager import DATA_RESPONSES
from ..services.alert_context import TRIAL_SECONDS
from ..texts import async_text, bullet_list
from .automation_file import (
    BLUEPRINT,
    async_save_automation,
    our_automation,
    owners_automation,
)
from .device_choices import async_choices
from .local_sources import Input

FIELDS: Final = ("speakers", "sirens", "phones")
BLUEPRINTS_PAGE: Final = "/config/blueprint/dashboard"
# A device is judged at the trial's end, which is just after its last second.
SECONDS_TO_JUDGE: Final = TRIAL_SECONDS + 0.3


class WakeSteps(ConfigEntryBaseFlow):
    """Makes the automation, plays a trial, and asks whether it was heard."""

    _automation = ""
    _chosen: Mapping[str, Sequence[str]] = dict.fromkeys(FIELDS, ())
    _trial: asyncio.Task[None] | None = None

    async def async_step_wake(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask for the speakers, sirens and phones."""
        if automation := owners_automation(self.hass):
            self._use(automation)
            return self._menu("existing", "start_trial", "own_alarm", "finish")
        self._use(our_automation(self.hass) or "")
        if user_input is not None:
            chosen = {field: user_input.get(field, []) for field in FIELDS}
            if not any(chosen.values()):
                return self._menu("nothing_chosen", "wake", "own_alarm", "finish")
            if not (automation := await async_save_automation(self.hass, chosen)):
                return self.async_abort(
                    reason="cannot_save",
                    description_placeholders={"blueprints": BLUEPRINTS_PAGE},
                )
            self._use(automation)
            # From now on the automation is judged, so turning it off must show.
            self.hass.data[DATA_PROTECTION].async_rely_on(OwnAlarm.NONE)
            return await self.async_step_start_trial()
        choices = await async_choices(self.hass, self._chosen)
        if not any(choices.values()):
            return self._menu("nothing_found", "wake", "own_alarm", "finish")
        working = [choice.id for choice in choices["speakers"] if choice.works]
        suggested = self._chosen
        if not self._automation and len(working) == 1:
            suggested = {"speakers": working}
        schema = {
            probatio.Optional(field): checkboxes({x.id: x.label for x in offered})
            for field, offered in choices.items()
            if offered
        }
        return self.async_show_form(
            step_id="wake",
            data_schema=self.add_suggested_values_to_schema(
                probatio.Schema(schema), suggested
            ),
        )

    async def async_step_start_trial(self, _: Input = None) -> ConfigFlowResult:
        """Play the trial, with a warning first if it has a siren."""
        # One that the owner has taken control of may sound anything.
        is_known = self._automation in automations_with_blueprint(self.hass, BLUEPRINT)
        if self._chosen["sirens"] or not is_known:
            return self._menu("siren_warning", "trial", "finish")
        return await self.async_step_trial()

    async def async_step_trial(self, _: Input = None) -> ConfigFlowResult:
        """Run the automation by hand, and wait until its sound is over."""
        self._trial = self._trial or self.hass.async_create_task(self._async_try())
        if not self._trial.done():
            return self.async_show_progress(
                step_id="trial", progress_action="trial", progress_task=self._trial
            )
        self._trial = None
        return self.async_show_progress_done(next_step_id="question")

    async def _async_try(self) -> None:
        target = {ATTR_ENTITY_ID: self._automation}
        for action in (SERVICE_TURN_ON, "trigger"):
            await self.hass.services.async_call(
                AUTOMATION_DOMAIN, action, target, blocking=True
            )
        await asyncio.sleep(SECONDS_TO_JUDGE)

    async def async_step_question(self, _: Input = None) -> ConfigFlowResult:
        """Ask whether the trial was heard."""
        return self._menu("question", "heard", "not_heard")

    async def async_step_heard(self, _: Input = None) -> ConfigFlowResult:
        """Take the owner's word, as far as it tells which device sounded."""
        if len(devices := self._devices("speakers", "sirens")) == 1:
            repairs = self.hass.data[DATA_DEVICE_REPAIRS]
            outcome = self.hass.data[DATA_RESPONSES].latest.get(devices[0])
            if outcome and outcome.accepted and outcome.obeyed is False:
                repairs.async_heard(devices[0])
                repairs.async_clear(NOT_SOUNDED, devices[0])
        return await self.async_step_finish()

    async def async_step_not_heard(self, _: Input = None) -> ConfigFlowResult:
        """Say what each device did, and what to try."""
        lines = []
        for device in self._devices(*FIELDS):
            lines.append(await self._async_advice(device))
            # Whatever its state said, it wakes nobody until a later result says more.
            self.hass.data[DATA_DEVICE_REPAIRS].async_disobeyed(
                NOT_SOUNDED, device, reached=False
            )
        results = bullet_list(lines)
        return self._menu("not_heard", "start_trial", "wake", "finish", results=results)

    async def _async_advice(self, device: str) -> str:
        outcome = self.hass.data[DATA_RESPONSES].latest.get(device)
        if faults := await async_device_faults(self.hass, device):
            key = f"fault_{faults[0]}"
        elif outcome and outcome.obeyed:
            key = "result_obeyed"
        elif not (outcome and outcome.accepted):
            key = "result_refused"
        elif device in self._chosen["phones"]:
            key = "result_phone"
        else:
            key = "result_silent"
        return async_text(self.hass, key, name=name_of(self.hass, device))

    async def async_step_own_alarm(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask whether something that we cannot judge wakes the house."""
        monitor = self.hass.data[DATA_PROTECTION]
        if user_input is not None:
            monitor.async_rely_on(OwnAlarm(user_input["own_alarm"]))
            return await self.async_step_finish()
        has_board = any(r.source.is_board for r in async_receivers(self.hass))
        options = [x.value for x in OwnAlarm if has_board or x is not OwnAlarm.RECEIVER]
        selector = SelectSelectorConfig(options=options, translation_key="own_alarm")
        field = probatio.Required("own_alarm", default=monitor.own_alarm.value)
        return self.async_show_form(
            step_id="own_alarm",
            data_schema=probatio.Schema({field: SelectSelector(selector)}),
        )

    async def async_step_finish(self, _: Input = None) -> ConfigFlowResult:
        """Say whether the house is protected, and what is left to do."""
        hass, monitor = self.hass, self.hass.data[DATA_PROTECTION]
        await monitor.async_search()
        repairs, verdict = hass.data[DATA_DEVICE_REPAIRS], monitor.verdict
        lines = ([] if verdict.waiting else verdict.sentences(hass)) + [
            async_text(hass, "fault_failed", name=name_of(hass, device))
            for device in self._devices(*FIELDS)
            if repairs.has_not_sounded(device)
        ]
        if verdict.wakers.faults:
            lines.append(async_text(hass, "choose_devices"))
        if verdict.needs_internet:
            lines.append(async_text(hass, "needs_internet"))
        reason = "not_protected"
        if verdict.protected or verdict.waiting:
            reason = "protected" if verdict.protected else "waiting"
        notes = bullet_list(dict.fromkeys(lines))
        return self.async_abort(
            reason=reason, description_placeholders={"notes": notes}
        )

    # Home Assistant requires a method for each step that is shown, even as a menu.
    async_step_existing = async_step_nothing_chosen = async_step_wake
    async_step_nothing_found = async_step_wake
    async_step_siren_warning = async_step_start_trial

    def _menu(self, step_id: str, *options: str, results: str = "") -> ConfigFlowResult:
        return self.async_show_menu(
            step_id=step_id,
            menu_options=options,
            description_placeholders={
                "name": name_of(self.hass, self._automation),
                "automations": AUTOMATIONS_PAGE,
                "results": results,
            },
        )

    def _use(self, automation: str) -> None:
        """Take an automation, and the devices that it names."""
        steps = find_steps(self.hass, AUTOMATION_DOMAIN, {f"{DOMAIN}.wake_the_house"})
        own = [step for step in steps if step.owner.entity_id == automation]
        self._automation = automation
        self._chosen = {
            field: [x for step in own for x in step.values(field)] for field in FIELDS
        }

    def _devices(self, *fields: str) -> list[str]:
        named = (x for field in fields for x in self._chosen[field])
        return list(without_groups(self.hass, named))


def checkboxes(labels: dict[str, str]) -> SelectSelector:
    """Return a list in which each choice takes one tap."""
    options = [SelectOptionDict(value=k, label=label) for k, label in labels.items()]
    return SelectSelector(
        SelectSelectorConfig(
            options=options, multiple=True, mode=SelectSelectorMode.LIST
        )
    )
