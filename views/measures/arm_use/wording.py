"""Sentences about arm use, for the screens and the terminal."""

from stepreach.engine.arm_use.measure import ArmUseDetails, BothArms, JointActivity, Slot
from stepreach.engine.arm_use.particulars import both_arms_phrases, joint_phrases, slot_phrase, use_phrase
from stepreach.storage.wording.phrases import worded


def use_sentence(details: ArmUseDetails) -> str:
    return worded(use_phrase(details))


def joint_sentences(joint: JointActivity) -> list[str]:
    return list(map(worded, joint_phrases(joint)))


def both_arms_sentences(both: BothArms) -> list[str]:
    return list(map(worded, both_arms_phrases(both)))


def slot_name(slot: Slot) -> str:
    return worded(slot_phrase(slot))
