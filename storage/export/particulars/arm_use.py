"""Arm use's goal, each hour, the two arms side by side, and each joint's share of a movement."""

from stepreach.engine.arm_use.measure import ENOUGH_WORN_S, ArmUseDetails, Slot
from stepreach.engine.result import Result
from stepreach.storage.arm_wording import both_arms_sentences, joint_sentences, slot_name, use_sentence
from stepreach.storage.export.particulars.shapes import Cells, Listing, Moment
from stepreach.storage.wording import duration_text, say


def columns(result: Result) -> Cells:
    details: ArmUseDetails = result.details
    cells: Cells = {"part_day": details.too_few_hours, "goal_min": details.goal_min}
    if both := details.both_arms:
        cells |= {
            "part_comparison": both.worn_s < ENOUGH_WORN_S,
            "both_worn_h": both.worn_s / 3600,
            "this_arm_min": both.use_s / 60,
            "other_arm_min": both.other_use_s / 60,
        }
    for name, joint in (("elbow", details.elbow), ("shoulder", details.shoulder)):
        if joint:
            cells[f"{name}_travel_each_m"] = joint.each(joint.travel_m)
            cells[f"{name}_effort_each_n_m"] = joint.each(joint.effort_n_m)
    return cells


def moments(result: Result) -> list[Moment]:
    slots: tuple[Slot, ...] = result.details.timeline
    return [
        (max(slot.start_s, 0.0), {"clock_hour": slot.clock_hour, "worn_min": slot.worn_s / 60})
        for slot in slots
        if slot.start_s + slot.length_s > 0
    ]


def lists(result: Result) -> list[Listing]:
    details: ArmUseDetails = result.details
    found = [Listing(sentences=(use_sentence(details), say("arm_use.result.goal", minutes=details.goal_min)))]
    if both := details.both_arms:
        arms = (
            say(f"arm_use.result.{name}", time=duration_text(use_s)) + "."
            for name, use_s in (("this_arm", both.use_s), ("other_arm", both.other_use_s))
        )
        found.append(Listing(say("arm_use.result.both_arms"), (*arms, *both_arms_sentences(both))))
    for name, joint in (("elbow", details.elbow), ("shoulder", details.shoulder)):
        if joint:
            found.append(Listing(say(f"arm_use.joint.{name}"), tuple(joint_sentences(joint))))
    used = tuple((slot_name(slot), duration_text(slot.use_s)) for slot in details.timeline if slot.use_s)
    return [*found, Listing(say("arm_use.result.timeline"), rows=used)]
