package io.tidemark.fit.bursts;

import io.tidemark.fit.math.BmapBuilder;
import io.tidemark.fit.series.CountSeries;
import io.tidemark.fit.series.LocalClock;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Variation that is too fast for the phases, which are fitted to minutes, but slower than a slot.
 * As batches it would overstate the variance of a second many times. So each phase is split into a
 * low and a high half that take turns, and its batches shrink by as much as that adds to a step.
 *
 * @param rate per second, at which the halves are forgotten: twice that at which they switch
 * @param share of a step's dispersion above 1 that they account for
 */
public record FastSwitching(double rate, double share) {
  /** The latest slots that are looked at. */
  private static final int SAMPLE = 100_000;

  private static final int MIN_STEPS = 10;

  /** A step must be this many times as dispersed as a slot, or batches will do. */
  private static final double MIN_GROWTH = 2;

  /** Slower switching than this many times in a step is the phases' to explain. */
  private static final double MIN_TURNS = 4;

  private static final int HALVINGS = 30;

  /**
   * Matches the dispersion of a slot, of a step and of a length between. Empty if there is no need.
   */
  static Optional<FastSwitching> fit(CountSeries slots, Bursts bursts, LocalClock clock) {
    int perStep = slots.stepsIn(bursts.step());
    CountSeries sample = slots.last(Math.min(SAMPLE, slots.size()) / perStep * perStep);
    if (sample.size() < MIN_STEPS * perStep) {
      return Optional.empty();
    }
    double step = (double) bursts.step();
    double slot = (double) slots.step();
    int perMiddle =
        IntStream.rangeClosed(1, (int) Math.sqrt(perStep))
            .filter(count -> perStep % count == 0)
            .max()
            .orElseThrow();
    double ofStep = modelled(sample.merged(perStep), bursts, clock);
    double ofSlot = withinSteps(sample, perStep) + ofStep / perStep;
    double ofMiddle =
        withinSteps(sample.merged(perMiddle), perStep / perMiddle) + ofStep * perMiddle / perStep;
    if (!(ofStep > MIN_GROWTH * Math.max(1, ofSlot))) {
      return Optional.empty();
    }
    double slow = MIN_TURNS / step;
    double fast = Math.max(slow, 2 / slot);
    double ofBatches = 1;
    for (int halving = 0; halving < HALVINGS; halving++) {
      double rate = Math.sqrt(slow * fast);
      double added = (ofStep - ofSlot) / (reached(rate * step) - reached(rate * slot));
      ofBatches = ofSlot - added * reached(rate * slot);
      if (ofBatches > 1 && ofBatches + added * reached(rate * slot * perMiddle) < ofMiddle) {
        slow = rate;
      } else {
        fast = rate;
      }
    }
    return Optional.of(new FastSwitching(slow, Math.min(1, (ofStep - ofBatches) / (ofStep - 1))));
  }

  /** The probabilities of the halves, given those of the phases. */
  static double[] halves(double[] phases) {
    double[] halves = new double[2 * phases.length];
    Arrays.setAll(halves, half -> phases[half / 2] / 2);
    return halves;
  }

  /** Adds the halves of phases whose dispersions are those of a step of so many seconds. */
  void addTo(
      BmapBuilder window, double[] rates, double[] dispersions, double[][] switching, double step) {
    int halves = 2 * rates.length;
    double[] halfRates = new double[halves];
    double[] halfDispersions = new double[halves];
    double[][] halfSwitching = new double[halves][halves];
    for (int half = 0; half < halves; half++) {
      int phase = half / 2;
      // What the halves add to a step's dispersion if the low one has no arrivals at all.
      double most = 2 * rates[phase] / rate * reached(rate * step);
      double added = Math.min(most, share * (dispersions[phase] - 1));
      double swing = added > 0 ? Math.sqrt(added / most) : 0;
      halfRates[half] = rates[phase] * (half % 2 == 0 ? 1 - swing : 1 + swing);
      halfDispersions[half] = dispersions[phase] - added;
      for (int to = 0; to < rates.length; to++) {
        halfSwitching[half][2 * to + half % 2] = switching[phase][to];
      }
      halfSwitching[half][half ^ 1] = rate / 2;
    }
    window.addBlock(halfRates, halfDispersions, halfSwitching);
  }

  /**
   * The share of their dispersion in the long run that two phases reach in so many times their
   * memory.
   */
  private static double reached(double memories) {
    return 1 + Math.expm1(-memories) / memories;
  }

  /** The dispersion that the batches give these steps, averaged over their arrivals. */
  private static double modelled(CountSeries steps, Bursts bursts, LocalClock clock) {
    double[] byRegime =
        bursts.regimes().stream().mapToDouble(BurstParameters::meanDispersion).toArray();
    int[] regimes = bursts.groupsOf(steps, clock);
    return IntStream.range(0, steps.size())
            .mapToDouble(index -> steps.arrivals()[index] * byRegime[regimes[index]])
            .sum()
        / Arrays.stream(steps.arrivals()).sum();
  }

  /** The dispersion of counts about the mean of their step, in the steps that have no gap. */
  private static double withinSteps(CountSeries counts, int perStep) {
    double squares = 0;
    double arrivals = 0;
    for (int first = 0; first < counts.size(); first += perStep) {
      if (IntStream.range(first, first + perStep).allMatch(counts::isWhole)) {
        double mean = Arrays.stream(counts.arrivals(), first, first + perStep).sum() / perStep;
        squares +=
            Arrays.stream(counts.arrivals(), first, first + perStep)
                .map(count -> (count - mean) * (count - mean))
                .sum();
        arrivals += mean * perStep;
      }
    }
    return squares / arrivals;
  }
}
