package io.tidemark.fit.bursts;

import io.tidemark.fit.math.BmapBuilder;
import io.tidemark.fit.profile.Profile;
import io.tidemark.fit.series.CountSeries;
import io.tidemark.fit.series.ExpectedArrivals;
import io.tidemark.fit.series.LocalClock;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Traffic as a periodic BMAP: a profile, times the level of a hidden phase, in logarithmic batches.
 *
 * @param step the length in seconds of the counts that the regimes describe
 * @param switching each regime's switching rates
 * @param fast if present, it splits each of the regimes' phases in two
 */
public record Bursts(
    Profile profile,
    LoadGroups groups,
    List<BurstParameters> regimes,
    long step,
    List<double[][]> switching,
    Optional<FastSwitching> fast) {
  /** The counts from which the phase is filtered. Earlier ones no longer move it. */
  private static final int FILTERED_STEPS = 36;

  public Bursts(Profile profile, LoadGroups groups, List<BurstParameters> regimes, long step) {
    this(
        profile,
        groups,
        regimes,
        step,
        regimes.stream().map(regime -> regime.switchingRates((double) step)).toList(),
        Optional.empty());
  }

  public Bursts with(FastSwitching within) {
    return new Bursts(profile, groups, regimes, step, switching, Optional.of(within));
  }

  /** These bursts with the variation within a step that the slots show, if they show any. */
  public Bursts resolving(CountSeries slots, LocalClock clock) {
    return FastSwitching.fit(slots, this, clock).map(this::with).orElse(this);
  }

  public int phases() {
    return regimes.get(0).phases() * (fast.isPresent() ? 2 : 1);
  }

  public BurstParameters regime(int dayType, int window) {
    return regimes.get(groups.at(profile.weekday(dayType), window));
  }

  public BurstParameters regimeAt(LocalClock clock, long time) {
    return regime(clock.type(clock.day(time)), clock.window(time));
  }

  /** The index of the regime of each of these counts. */
  int[] groupsOf(CountSeries counts, LocalClock clock) {
    return IntStream.range(0, counts.size())
        .mapToLong(index -> counts.time(index) + counts.step() / 2)
        .mapToInt(
            time -> groups.at(profile.weekday(clock.type(clock.day(time))), clock.window(time)))
        .toArray();
  }

  /** The phase probabilities at a time, where no counts tell of them. */
  public double[] sharesAt(LocalClock clock, long time) {
    return split(regimeAt(clock, time).shares());
  }

  /** The phase probabilities where these slots end. */
  public double[] filter(CountSeries slots, LocalClock clock, ExpectedArrivals expected) {
    BurstParameters last = regimeAt(clock, slots.end() - 1);
    if (last.phases() == 1 || slots.size() == 0) {
      return split(last.shares());
    }
    int merged = slots.stepsIn(step);
    CountSeries counts = slots.last(merged * FILTERED_STEPS).merged(merged);
    double[] usual = counts.expected(expected);

    double[] during =
        new ForwardBackward(counts.arrivals(), usual, groupsOf(counts, clock), regimes)
            .filtered(counts.size() - 1);
    // The filter speaks of the last step's middle, and its end is half a step later.
    double[] after = new double[during.length];
    last.advance(during, after);
    Arrays.setAll(after, phase -> (during[phase] + after[phase]) / 2);
    return split(after);
  }

  private double[] split(double[] chances) {
    return fast.isPresent() ? FastSwitching.halves(chances) : chances;
  }

  /** Adds these phases to a window whose profile has this rate. */
  public void addTo(BmapBuilder window, BurstParameters regime, double rate) {
    double[] rates = Arrays.stream(regime.levels()).map(level -> level * rate).toArray();
    double[][] changes = switching.get(regimes.indexOf(regime));
    if (fast.isPresent()) {
      fast.get().addTo(window, rates, regime.dispersions(), changes, (double) step);
    } else {
      window.addBlock(rates, regime.dispersions(), changes);
    }
  }
}
