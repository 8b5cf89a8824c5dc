"""The settings of a plan item in words, as its measure declares them."""

from collections.abc import Iterator

from stepreach.engine.care.plans import PlanItem, known_settings
from stepreach.engine.planning import TIMES_A_DAY, PlanSetting, SettingValues
from stepreach.storage.wording import has_wording, number_text, say


def setting_label(setting: PlanSetting) -> str:
    return say(f"plan.setting.{setting.name}.label")


def setting_hint(setting: PlanSetting) -> str:
    key = f"plan.setting.{setting.name}.hint"
    return say(key) if has_wording(key) else ""


def setting_phrases(item: PlanItem, *, dose: bool) -> Iterator[str]:
    """Of those that say how much to do, or of the others."""
    settings = [setting for setting in known_settings(item.kind).values() if setting != TIMES_A_DAY]
    values = {
        setting.name: round(value) if setting.whole else value
        for setting in settings
        if (value := item.setting(setting.name))
    }
    phrases = (_phrase(setting, values) for setting in settings if setting.name in values and setting.dose == dose)
    return filter(None, phrases)


def _phrase(setting: PlanSetting, values: SettingValues) -> str:
    if setting.phrase:
        own = setting.phrase(values)
        return say(own) if own else ""
    key, value = f"plan.setting.{setting.name}.phrase", values[setting.name]
    if has_wording(key) or has_wording(f"{key}.other"):
        return say(key, count=value)
    decimals = len(f"{value:g}".partition(".")[2])
    return say("plan.setting_and_value", label=setting_label(setting), value=number_text(value, decimals))
