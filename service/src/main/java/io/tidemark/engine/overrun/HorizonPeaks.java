package io.tidemark.engine.overrun;

import io.tidemark.engine.calibration.Score;
import io.tidemark.engine.settings.CapacityPlan;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.LongToDoubleFunction;
import java.util.stream.DoubleStream;

/** One horizon's overrun forecasts: those that await their peak, and how the others have held. */
final class HorizonPeaks {
  /** Forecasts that overlap more than this many at a time would add state, but little evidence. */
  private static final int MAX_PENDING = 12;

  private static final double HALF_LIFE = 14.0 * Times.DAY;

  /** The path's own odds count as much as overruns in this many separate horizons. */
  private static final double PRIOR_OVERRUNS = 3;

  private final StreamSettings settings;
  private final long horizon;
  private final long spacing;
  private final PendingPeaks pending = new PendingPeaks();
  private final Map<Double, Score.Tally> peaks = new LinkedHashMap<>();
  private double expectedPasses;
  private double passes;
  private PeakErrors errors = PeakErrors.NONE;
  private long checked;
  private double stated;
  private long observed;

  HorizonPeaks(StreamSettings settings, Duration horizon) {
    this.settings = settings;
    this.horizon = horizon.toMillis();
    spacing = Times.ceiling(Math.max(1, this.horizon / MAX_PENDING), Times.MARK);
    settings.epsilons().forEach(epsilon -> peaks.put(epsilon, Score.Tally.NONE));
  }

  boolean isChecked(long issued) {
    return issued % spacing == 0
        && horizon >= Times.MARK
        && settings.events().stream().noneMatch(event -> event.overlaps(issued, issued + horizon));
  }

  void expect(PendingPeak forecast) {
    pending.unpacked().add(forecast);
  }

  /** Takes the load at a slot's end. */
  void observe(long time, double load) {
    for (PendingPeak forecast : pending.unpacked()) {
      if (time == forecast.issued) {
        forecast.initial = load;
      } else if (time > forecast.issued && time <= forecast.issued + horizon) {
        forecast.peak = Math.max(forecast.peak, load);
        forecast.knownMarks += time % Times.MARK == 0 ? 1 : 0;
        forecast.overran |=
            !Double.isNaN(forecast.probability) && load > planOf(forecast).applyAsDouble(time - 1);
      }
    }
  }

  /** Takes the load at the issue of the forecast that was just noted. */
  void observeInitial(double load) {
    pending.unpacked().getLast().initial = load;
  }

  /**
   * Judges the forecasts whose horizon ended before a time, unless gaps hide half of it.
   *
   * @param step the time between the stream's loads
   */
  void settle(long until, long step) {
    Deque<PendingPeak> forecasts = pending.unpacked();
    while (!forecasts.isEmpty() && forecasts.getFirst().issued + horizon < until) {
      PendingPeak forecast = forecasts.removeFirst();
      if (2 * forecast.knownMarks * Math.max(step, Times.MARK) > horizon) {
        learn(forecast);
        score(forecast);
      }
    }
  }

  void pack() {
    pending.pack();
  }

  PeakCalibration calibration() {
    double prior = PRIOR_OVERRUNS / worth();
    return new PeakCalibration((passes + prior) / (expectedPasses + prior), errors);
  }

  OverrunScore score() {
    return new OverrunScore(
        Duration.ofMillis(horizon), checked, stated, observed, List.copyOf(peaks.values()));
  }

  void save(BlockWriter out) {
    DoubleStream.of(expectedPasses, passes, stated).forEach(out::number);
    errors.save(out);
    out.whole(checked);
    out.whole(observed);
    out.whole(peaks.size());
    peaks.forEach(
        (epsilon, tally) -> {
          out.number(epsilon);
          out.whole(tally.checked());
          out.number(tally.missed());
        });
    pending.save(out);
  }

  /** If the values of ε have changed, the forecasts that were still pending are dropped. */
  void restore(BlockReader in) {
    expectedPasses = in.number();
    passes = in.number();
    stated = in.number();
    errors = PeakErrors.restore(in);
    checked = in.whole();
    observed = in.whole();
    List<Double> epsilons = new ArrayList<>();
    for (int left = in.length(); left > 0; left--) {
      double epsilon = in.number();
      epsilons.add(epsilon);
      peaks.replace(epsilon, new Score.Tally(in.whole(), in.number()));
    }
    pending.restore(in);
    if (!epsilons.equals(settings.epsilons())) {
      pending.unpacked().clear();
    }
  }

  /** A chance near 1 says little about odds, so each counts by the chance of the opposite. */
  private void learn(PendingPeak forecast) {
    double kept = Math.pow(0.5, (double) spacing / HALF_LIFE);
    expectedPasses *= kept;
    passes *= kept;
    if (forecast.levels.length > 0) {
      errors = errors.plus((forecast.peak - forecast.levels[0]) / forecast.scale, kept, worth());
    }
    for (int index = 0; index < forecast.levels.length; index++) {
      if (!(forecast.initial > forecast.levels[index])) {
        double weight = 1 - forecast.chances[index];
        expectedPasses += weight * forecast.chances[index];
        passes += forecast.peak > forecast.levels[index] ? weight : 0;
      }
    }
  }

  /** The share of a separate horizon that each forecast is, since they overlap. */
  private double worth() {
    return (double) spacing / (double) (horizon + 3 * Times.MARK);
  }

  private void score(PendingPeak forecast) {
    for (int index = 0; index < forecast.peakCapacities.length; index++) {
      double missed = forecast.peak > forecast.peakCapacities[index] ? 1 : 0;
      peaks.computeIfPresent(
          settings.epsilons().get(index), (epsilon, tally) -> tally.plus(missed));
    }
    if (!Double.isNaN(forecast.probability)
        && !(forecast.initial > planOf(forecast).applyAsDouble(forecast.issued))) {
      checked++;
      stated += forecast.probability;
      observed += forecast.overran ? 1 : 0;
    }
  }

  private LongToDoubleFunction planOf(PendingPeak forecast) {
    return CapacityPlan.of(
            settings,
            forecast.issued,
            Double.isNaN(forecast.capacity)
                ? OptionalDouble.empty()
                : OptionalDouble.of(forecast.capacity))
        ::atOrEndless;
  }
}
