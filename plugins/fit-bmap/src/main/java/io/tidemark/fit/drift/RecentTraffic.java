package io.tidemark.fit.drift;

import io.tidemark.fit.series.CountSeries;
import io.tidemark.fit.series.ExpectedArrivals;
import io.tidemark.fit.series.LocalClock;

/** Running totals of arrivals and of what the profile expected, in steps of about five minutes. */
public final class RecentTraffic {
  public static final long STEP = 300;

  /** No one jump between steps counts for more standard deviations than this. */
  private static final double MAX_JUMP = 10;

  /** The mean size of a normal variable, in standard deviations. */
  private static final double MEAN_NORMAL_JUMP = 0.8;

  private final CountSeries slots;
  private final CountSeries steps;
  private final LocalClock clock;
  private final ExpectedArrivals profile;
  private final BaselineStatistics baseline;
  private final double[] arrived;
  private final double[] expected;
  private final double[] known;
  private final double[] jumps;
  private final double[] usualJumps;

  public RecentTraffic(
      CountSeries slots, LocalClock clock, ExpectedArrivals profile, BaselineStatistics baseline) {
    this.slots = slots;
    this.steps = slots.merged(slots.stepsIn(STEP));
    this.clock = clock;
    this.profile = profile;
    this.baseline = baseline;
    int size = steps.size();
    arrived = new double[size + 1];
    expected = new double[size + 1];
    known = new double[size + 1];
    jumps = new double[size + 1];
    usualJumps = new double[size + 1];
    double[] counts = steps.arrivals();
    double[] usual = steps.expected(profile);
    for (int step = 0; step < size; step++) {
      arrived[step + 1] = arrived[step] + counts[step];
      expected[step + 1] = expected[step] + usual[step];
      known[step + 1] = known[step] + steps.exposure()[step];
      jumps[step + 1] = jumps[step];
      usualJumps[step + 1] = usualJumps[step];
      double pair =
          step > 0 && usual[step] > 0 && usual[step - 1] > 0 ? counts[step] + counts[step - 1] : 0;
      if (pair > 0) {
        // How far the pair is from being shared as the profile expects, in binomial deviations.
        double uneven = Math.abs(counts[step] * usual[step - 1] - counts[step - 1] * usual[step]);
        double jump =
            uneven / Math.sqrt(baseline.dispersion() * pair * usual[step] * usual[step - 1]);
        jumps[step + 1] += jump < MAX_JUMP ? jump : MAX_JUMP;
        usualJumps[step + 1] += MEAN_NORMAL_JUMP;
      }
    }
  }

  public CountSeries steps() {
    return steps;
  }

  public LocalClock clock() {
    return clock;
  }

  public BaselineStatistics baseline() {
    return baseline;
  }

  public double arrived(int from, int to) {
    return arrived[to] - arrived[from];
  }

  public double expected(int from, int to) {
    return expected[to] - expected[from];
  }

  double expectedBetween(long from, long to) {
    return profile.between(from, to);
  }

  public boolean complete(int from, int to) {
    return known[to] - known[from] > 0.9 * (to - from);
  }

  /** The logarithm of arrivals over the profile, which stays near 0 where few were due. */
  public double level(int from, int to) {
    double prior = 3 * baseline.dispersion();
    return Math.log((arrived(from, to) + prior) / (expected(from, to) + prior));
  }

  /**
   * How jumpy the counts were, over what their dispersion explains, or over few steps the prior.
   */
  double roughness(int from, int to, double prior) {
    return (jumps[to] - jumps[from] + 3 * prior) / (usualJumps[to] - usualJumps[from] + 3);
  }

  /** The last minute's slots before a step, or none if a step is only one slot. */
  CountSeries minuteBefore(int step) {
    int end = (int) Math.max(0, (steps.time(step) - slots.start()) / slots.step());
    return slots.between(steps.step() == slots.step() ? end : end - slots.stepsIn(60), end);
  }
}
