package io.tidemark.finite.grid;

import io.tidemark.finite.offered.LoadCumulants;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rate at which sessions end in one phase, by the number in the system.
 *
 * <p>With exponential holding it is the number being served over the mean holding time. Any other
 * law is replaced by its Markovian projection: the straight line, in that number, that gives
 * unlimited servers their true mean and variance in every phase at every time. Far from the offered
 * load, as in a long overload, the line says nothing, and the exponential rate takes over.
 *
 * @param mean of the offered load
 * @param deviation of the offered load
 * @param atMean the rate at that mean
 * @param slope what each session more adds to it
 * @param bend of the line, for the busiest of phases that switch
 */
record DepartureRate(
    double holding,
    double mean,
    double deviation,
    double atMean,
    double slope,
    @Nullable DepartureBend bend) {
  private static final double MAX_SLOPE_RATIO = 4;

  static DepartureRate exponential(double holding, double mean) {
    return new DepartureRate(holding, mean, 0, mean / holding, 1 / holding, null);
  }

  /** Solves the equations of the mean and the variance over an interval, by the trapezoid rule. */
  static DepartureRate projected(
      GroupWindow window,
      int phase,
      List<LoadCumulants> before,
      List<LoadCumulants> after,
      double seconds) {
    LoadCumulants first = before.get(phase);
    LoadCumulants last = after.get(phase);
    double mean = (first.mean() + last.mean()) / 2;
    double variance = (first.variance() + last.variance()) / 2;
    double weight = first.probability() + last.probability();
    if (weight < 1e-30 || variance < 1e-9) {
      return exponential(window.holding(), mean);
    }
    double meanGain = (first.mean() - last.mean()) / seconds;
    double varianceGain = (first.variance() - last.variance()) / seconds;
    for (List<LoadCumulants> loads : List.of(before, after)) {
      LoadCumulants own = loads.get(phase);
      for (int from = 0; from < loads.size(); from++) {
        LoadCumulants other = loads.get(from);
        double entering = other.probability() * window.switching().get(from, phase) / weight;
        double gap = other.mean() - own.mean();
        meanGain += entering * gap;
        varianceGain += entering * (other.variance() - own.variance() + gap * gap);
      }
    }
    PhaseArrivals arrivals = window.phases().get(phase);
    double atMean = Math.max(0, arrivals.rate() + meanGain);
    double slope = Math.max(0, arrivals.varianceRate() + atMean + varianceGain) / (2 * variance);
    return new DepartureRate(window.holding(), mean, Math.sqrt(variance), atMean, slope, null);
  }

  DepartureRate with(@Nullable DepartureBend other) {
    return new DepartureRate(holding, mean, deviation, atMean, slope, other);
  }

  /** The same line, at a moment when the offered load has this mean. */
  DepartureRate around(double other) {
    return deviation == 0
        ? exponential(holding, other)
        : new DepartureRate(holding, other, deviation, atMean, slope, bend);
  }

  /**
   * How many times as often full servers turn a session away as the chain says. Noise pulls the
   * load back at the ceiling's slope, but the chain has one slope for noise and deficit alike, and
   * the flow across a border goes with its root.
   */
  double refusals(double servers) {
    if (bend == null) {
      return 1;
    }
    double reach = 2 * bend.noise();
    double local = (at(servers, servers) - at(servers - reach, servers)) / reach;
    double noise = bend.ceiling().slope();
    return noise > 0
        ? Math.sqrt(
            noise / Math.max(noise / MAX_SLOPE_RATIO, Math.min(noise * MAX_SLOPE_RATIO, local)))
        : 1;
  }

  double at(double present, double servers) {
    double busy = Math.max(0, Math.min(present, servers));
    double plain = busy / holding;
    if (deviation == 0) {
      return plain;
    }
    double distance = Math.max(Math.abs(busy - mean), present - servers) / (5 * deviation + 5);
    double straight = atMean + slope * (busy - mean);
    double correction = (bend == null ? straight : bend.apply(straight, busy - mean)) - plain;
    return Math.max(0, plain + correction / Math.max(1, distance * distance));
  }
}
