"""Arm use's goal, each hour, the two arms side by side, and each joint's share of a movement."""

from stepreach.engine.arm_use.measure import ENOUGH_WORN_S, ArmUseDetails, BothArms, JointActivity, Slot
from stepreach.engine.describing.charts import BarChart, Bars
from stepreach.engine.describing.particulars import Cells, Listing, Moment, Particulars
from stepreach.engine.describing.phrases import Duration, Phrase, phrase
from stepreach.engine.result import Result


class ArmParticulars(Particulars):
    def columns(self, result: Result) -> Cells:
        details: ArmUseDetails = result.details
        cells: Cells = {"part_day": details.too_few_hours, "goal_min": details.goal_min}
        if both := details.both_arms:
            cells |= {
                "part_comparison": both.worn_s < ENOUGH_WORN_S,
                "both_worn_h": both.worn_s / 3600,
                "this_arm_min": both.use_s / 60,
                "other_arm_min": both.other_use_s / 60,
            }
        for name, joint in _joints(details):
            cells[f"{name}_travel_each_m"] = joint.each(joint.travel_m)
            cells[f"{name}_effort_each_n_m"] = joint.each(joint.effort_n_m)
        return cells

    def moments(self, result: Result) -> list[Moment]:
        slots: tuple[Slot, ...] = result.details.timeline
        return [
            (max(slot.start_s, 0.0), {"clock_hour": slot.clock_hour, "worn_min": slot.worn_s / 60})
            for slot in slots
            if slot.start_s + slot.length_s > 0
        ]

    def lists(self, result: Result) -> list[Listing]:
        details: ArmUseDetails = result.details
        found = [Listing(sentences=(use_phrase(details), phrase("arm_use.result.goal", minutes=details.goal_min)))]
        if both := details.both_arms:
            arms = (
                phrase("report.sentence", words=phrase(f"arm_use.result.{name}", time=Duration(use_s)))
                for name, use_s in (("this_arm", both.use_s), ("other_arm", both.other_use_s))
            )
            found.append(Listing(phrase("arm_use.result.both_arms"), (*arms, *both_arms_phrases(both))))
        found += [Listing(phrase(f"arm_use.joint.{name}"), joint_phrases(joint)) for name, joint in _joints(details)]
        used = tuple((slot_phrase(slot), Duration(slot.use_s)) for slot in details.timeline if slot.use_s)
        return [*found, Listing(phrase("arm_use.result.timeline"), rows=used)]

    def charts(self, result: Result) -> list[BarChart]:
        slots: tuple[Slot, ...] = result.details.timeline
        in_use = Bars(phrase("arm_use.result.in_use"), tuple(round(slot.use_s / 60, 1) for slot in slots))
        worn = Bars(phrase("arm_use.result.worn"), tuple(round(slot.worn_s / 60, 1) for slot in slots))
        labels = tuple(map(slot_phrase, slots))
        return [BarChart(phrase("arm_use.result.timeline"), "min", labels, in_use, behind=worn, label_every=3)]


def use_phrase(details: ArmUseDetails) -> Phrase:
    return phrase("arm_use.used", use=Duration(details.use_s), worn=Duration(details.worn_s))


def joint_phrases(joint: JointActivity) -> tuple[Phrase, ...]:
    phrases = [phrase("arm_use.movements", count=joint.movements)]
    for name, total in (("travel", joint.travel_m), ("effort", joint.effort_n_m)):
        if total is not None and (each := joint.each(total)) is not None:
            phrases.append(phrase(f"arm_use.{name}", total=total, each=each))
    return tuple(phrases)


def both_arms_phrases(both: BothArms) -> tuple[Phrase, ...]:
    ratio = both.ratio
    share = phrase("arm_use.other_unused") if ratio is None else phrase("arm_use.share", percent=100 * ratio)
    return share, phrase("arm_use.both", time=Duration(both.both_s))


def slot_phrase(slot: Slot) -> Phrase:
    if slot.clock_hour is None:
        return phrase("common.minutes", minutes=round(slot.start_s / 60))
    return phrase("arm_use.hour", hour=f"{slot.clock_hour:02}")


def _joints(details: ArmUseDetails) -> list[tuple[str, JointActivity]]:
    return [(name, joint) for name, joint in (("elbow", details.elbow), ("shoulder", details.shoulder)) if joint]
