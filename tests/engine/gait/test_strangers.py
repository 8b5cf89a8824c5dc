"""Other bodies, other places for the phone, and motion that isn't walking."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stepreach.engine.gait.analysis import analyse
from stepreach.engine.gait.simulate.walker import Stretch, level, perform, stairs, stand, walk
from stepreach.engine.result import Side
from stepreach.engine.samples import Samples
from tests.engine.gait.strangers import creep, cushioned, in_a_loose_pouch, jog, noise, on_a_wrist, ride, trembling
from tests.engine.gait.test_analysis import figures_only, seeds, warned


def without_gyroscope(samples):
    return replace(samples, gyr_rad_s=None)


def cued_share(analysis):
    return np.mean([moment.cue for moment in analysis.live])


@settings(max_examples=15)
@given(seeds, st.floats(0.45, 0.8), st.floats(0.3, 0.62), st.sampled_from([(1, 1.15), (0.88, 1), (0.92, 1.08)]))
def test_quicker_or_longer_steps_never_read_slower(seed, step_s, step_m, change):
    def speed_m_s(step_s, step_m):
        return figures_only(walk(20, step_s, step_s, step_m=step_m, seed=seed), height_m=1.7).figures["speed_m_s"]

    assert speed_m_s(step_s * change[0], step_m * change[1]) > speed_m_s(step_s, step_m)


def test_hard_braking_and_wide_sway_take_nothing_off_the_speed():
    samples = walk(20)
    mean = samples.acc_m_s2.mean(axis=0)
    vigorous = replace(samples, acc_m_s2=(samples.acc_m_s2 - mean) * [1.8, 1, 1.8] + mean)
    plain, other = (figures_only(each, height_m=1.7).figures["speed_m_s"] for each in (samples, vigorous))
    assert other == pytest.approx(plain, rel=0.02)


@pytest.mark.parametrize("gyroscope", [True, False])
@pytest.mark.parametrize("steps_s", [(1.1, 1.0), (1.7, 1.5), (2.3, 1.9)])
def test_a_very_slow_walk_that_hardly_bounces_is_found_and_counted(steps_s, gyroscope, rotation):
    done = perform(stand(5), creep(70, *steps_s), stand(5), gyroscope=gyroscope, step_spread=0.06)
    shaky = done.samples.acc_m_s2 + 0.06 * noise(np.random.default_rng(0), len(done.samples), 1, 12)
    found = figures_only(replace(done.samples, acc_m_s2=shaky).rotated(rotation))
    assert found.figures["walking_s"] == pytest.approx(70, abs=5)
    assert len(found.steps) == pytest.approx(len(done.left_s) + len(done.right_s), abs=3)
    assert found.figures["cadence_spm"] == pytest.approx(120 / sum(steps_s), rel=0.04)


@pytest.mark.parametrize("weak", list(Side))
def test_a_slow_drag_of_one_leg_with_the_other_hurrying_after_is_a_limp_and_never_on_the_wrong_side(weak):
    steps_s = (2.2, 0.7) if weak is Side.LEFT else (0.7, 2.2)
    samples = perform(creep(50, *steps_s, shock_m_s2=1.5), step_spread=0.04, gyroscope=False).samples
    lurching, narrow = (figures_only(replace(samples, acc_m_s2=samples.acc_m_s2 * [sway, 1, 1])) for sway in (1, 0.15))
    assert (lurching.symmetry, narrow.symmetry) == pytest.approx([0.7 / 2.2] * 2, abs=0.06)
    assert (lurching.longer_step in (weak, None), narrow.longer_step) == (True, weak)


@pytest.mark.parametrize("gyroscope", [True, False])
def test_a_freeze_is_named_and_holds_no_steps(gyroscope):
    done = perform(level(15), stand(12), level(15), gyroscope=gyroscope)
    found = figures_only(trembling(done.samples, (15, 27)))
    assert not [step for step in found.steps if 16.5 < step.time_s < 25.5]
    assert np.array(found.freezes) == pytest.approx(np.array([[15, 27]]), abs=2)
    assert (len(found.bouts), warned(found)) == (2, ["freeze"])


def test_trembling_with_no_walk_beside_it_is_no_freeze():
    assert warned(figures_only(trembling(perform(stand(20)).samples, (3, 15)))) == ["no_walking"]


def test_steps_that_grow_ever_shorter_and_quicker_are_counted():
    steps_s = np.linspace(0.45, 0.3, 8)
    done = perform(*(Stretch(5, each, each, 0.15, 0.005, shock_m_s2=3) for each in steps_s), step_spread=0.08)
    found = figures_only(trembling(done.samples, (0, 40)))
    assert len(found.steps) == pytest.approx(len(done.left_s) + len(done.right_s), rel=0.15)


@pytest.mark.parametrize("gyroscope", [True, False])
@pytest.mark.parametrize("seed", range(6))
def test_a_ride_gives_no_steps(seed, gyroscope):
    assert figures_only(ride(120, gyroscope=gyroscope, seed=seed)).steps == []


def test_a_walk_straight_into_a_ride_ends_within_seconds():
    found = figures_only(Samples.joined([walk(25, gyroscope=False), ride(45, gyroscope=False, seed=1).shifted(25)]))
    [(start_s, end_s)] = found.bouts
    assert (start_s < 1, 24 < end_s < 35) == (True, True)


@pytest.mark.parametrize("step_s", [0.46, 0.5, 0.55, 0.66])
def test_sharp_shocks_that_a_slow_sensor_catches_only_now_and_then_do_not_lengthen_the_stride(step_s):
    samples = perform(replace(level(30, step_s, step_s, 0.7), shock_m_s2=14), gyroscope=False).samples
    assert len(figures_only(samples.resampled(12.5)).steps) == pytest.approx(30 / step_s, rel=0.1)


@pytest.mark.parametrize("swing_deg", [8, 25])
@pytest.mark.parametrize("step_s", [0.5, 0.65])
def test_a_wrist_at_twelve_and_a_half_hertz_counts_the_steps(step_s, swing_deg, rotation):
    done = perform(level(40, step_s, step_s), step_spread=0.03)
    found = figures_only(on_a_wrist(done, swing_deg).resampled(12.5).rotated(rotation))
    assert (len(found.steps), found.symmetry) == (pytest.approx(40 / step_s, rel=0.08), None)


ELSEWHERE = {
    "pocket": (lambda: walk(25, pocket=True), 0.55, "placement"),
    "bag": (lambda: cushioned(walk(25)), 0.55, "placement"),
    "hand": (lambda: on_a_wrist(perform(level(25))), 0.55, "placement"),
    "stairs up": (lambda: perform(stairs(34)).samples, 0.725, "stairs"),
    "stairs down": (lambda: perform(stairs(34, down=True)).samples, 0.725, "stairs"),
    "jog": (lambda: perform(jog(25)).samples, 0.36, "jogging"),
    "quick jog": (lambda: perform(jog(25, 0.32)).samples, 0.32, "jogging"),
    "dead axis": (lambda: replace(walk(25), acc_m_s2=walk(25).acc_m_s2 * [0, 1, 1]), 0.55, "dead_axis"),
}


@pytest.mark.parametrize("sensors", [lambda samples: samples, without_gyroscope], ids=["gyroscope", "none"])
@pytest.mark.parametrize("name", ELSEWHERE)
def test_steps_that_cannot_be_compared_are_counted_with_the_reason_and_never_cued(name, sensors):
    make, step_s, cause = ELSEWHERE[name]
    found = analyse(sensors(make()), height_m=1.7, threshold=0.95)
    assert (found.symmetry, found.figures["speed_m_s"], warned(found)) == (None, None, [cause])
    assert (found.figures["cadence_spm"], len(found.steps)) == pytest.approx((60 / step_s, 25 / step_s), rel=0.06)
    assert cued_share(found) == 0


def test_an_axis_that_dies_in_mid_walk_is_named():
    samples = walk(30)
    samples.acc_m_s2[samples.time_s > 12, 2] = 0.3
    found = figures_only(samples)
    assert (found.symmetry, warned(found)) == (None, ["dead_axis"])


def test_a_declared_pocket_never_gives_a_symmetry_or_a_cue_however_it_moves():
    found = analyse(walk(15, 0.7, 0.5), pocket=Side.LEFT)
    assert (found.symmetry, warned(found), cued_share(found)) == (None, ["pocket"], 0)


def test_a_gyroscope_that_reads_zero_is_as_good_as_none():
    samples = walk(15, 0.7, 0.55)
    zeros = replace(samples, gyr_rad_s=0 * samples.gyr_rad_s)
    assert figures_only(zeros).figures == figures_only(without_gyroscope(samples)).figures


def test_a_coarse_sensor_is_named_and_widens_the_uncertainty():
    coarse, fine = figures_only(walk(30, rate_hz=25)), figures_only(walk(30, rate_hz=50))
    assert (warned(coarse), warned(fine)) == (["coarse_sensor"], [])
    assert coarse.figures["symmetry_uncertainty"] > fine.figures["symmetry_uncertainty"] + 0.01


@pytest.mark.parametrize(("delay_s", "seed"), [(0.07, 0), (0.1, 1), (0.12, 2)])
def test_a_bouncing_pouch_neither_cues_an_even_walker_nor_lowers_their_usual_level(delay_s, seed):
    found = analyse(in_a_loose_pouch(perform(level(40, 0.62, 0.62), seed=seed), delay_s, seed))
    assert (cued_share(found), found.longer_step) == (0, None)
    assert found.figures["usual_symmetry"] > 0.94


def test_a_limp_is_still_cued_from_a_bouncing_pouch():
    assert cued_share(analyse(in_a_loose_pouch(perform(level(30, 0.7, 0.54))))) > 0.7


def test_an_even_walker_whose_steps_scatter_is_hardly_ever_cued():
    walks = (perform(level(60), step_spread=0.06, seed=seed).samples for seed in range(3))
    assert np.mean([cued_share(analyse(samples)) for samples in walks]) < 0.02


@given(seeds, st.floats(0.8, 1), st.sampled_from([0.01, 0.04, 0.08]))
def test_a_side_is_named_only_beyond_its_uncertainty(seed, symmetry, spread):
    found = figures_only(perform(level(20, 0.6, 0.6 * symmetry), step_spread=spread, seed=seed).samples)
    needed = (1 if found.symmetry < 0.9 else 2) * found.figures["symmetry_uncertainty"]
    if abs(1 - found.symmetry - needed) > 2e-4:  # the figures are rounded
        assert (found.longer_step is not None) == (1 - found.symmetry > needed)


@pytest.mark.parametrize("between", [(), (stand(5),)], ids=["at once", "after a stop"])
@pytest.mark.parametrize("lengths_s", [(25, 25), (15, 80)])
def test_opposite_limps_do_not_cancel(lengths_s, between):
    found = figures_only(perform(level(lengths_s[0], 0.68, 0.52), *between, level(lengths_s[1], 0.52, 0.68)).samples)
    details = found.measurement.details
    assert found.symmetry == pytest.approx(0.52 / 0.68, abs=0.03)
    assert (details.slower_side_changed, details.longer_step, details.stay_longer_on) == (True, None, None)
    assert warned(found) == ["side_changed"]


@settings(max_examples=10)
@given(seeds, st.sampled_from([0.02, 0.05, 0.08]))
def test_scatter_is_not_taken_for_a_change_of_side(seed, spread):
    found = figures_only(perform(level(60), step_spread=spread, seed=seed).samples)
    assert not found.measurement.details.slower_side_changed


def test_unstated_signs_withhold_the_advice():
    details = figures_only(walk(20, 0.7, 0.55), signs_known=False).measurement.details
    assert (details.stay_longer_on, details.advice_withheld) == (None, "gait.withheld.side_unsure")


def test_bouts_and_steps_never_overlap_where_kinds_of_walking_meet():
    found = figures_only(perform(level(25), creep(40, 1.4, 1.3), level(20), jog(20), level(20)).samples)
    assert all(earlier[1] <= later[0] for earlier, later in pairwise(found.bouts))
    assert min(np.diff([step.time_s for step in found.steps])) > 0.2
    assert len(found.steps) == pytest.approx(65 / 0.55 + 40 / 1.35 + 20 / 0.36, rel=0.08)
    assert found.symmetry > 0.95
