package io.tidemark.buffer.live;

import io.tidemark.api.model.Cohort;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * How much the arrivals of the last hour varied, by the length of the span that they are counted
 * in. Lengths up to an eighth of the history are measured. Beyond that the variance grows as the
 * power that the Hurst parameter gives, which also says how uncertain the mean rate is.
 */
final class VarianceTimeCurve {
  private static final double HISTORY = 3600;
  private static final int MIN_STEPS = 16;
  private static final int MAX_STEPS = 3600;
  private static final double LAG_RATIO = 1.5;

  /** The Hurst parameter is read from lags that are this many times apart. */
  private static final double HURST_RANGE = 16;

  private static final double MAX_HURST = 0.95;

  /** Keeps constant traffic from dividing by zero. */
  private static final double MIN_VARIANCE = 1e-9;

  private final double step;
  private final double rate;

  /** The arrivals beyond the mean rate in the last so many steps. */
  private final double[] surplus;

  /** In seconds, ascending. */
  private final double[] lags;

  private final double[] variances;
  private final double[] skews;
  private final double hurst;

  private VarianceTimeCurve(double step, double[] arrived) {
    int steps = arrived.length - 1;
    this.step = step;
    rate = arrived[steps] / (steps * step);
    surplus = new double[arrived.length];
    Arrays.setAll(surplus, index -> arrived[index] - rate * step * index);
    int[] counted =
        DoubleStream.iterate(steps / 8.0, lag -> lag >= 1 / LAG_RATIO, lag -> lag / LAG_RATIO)
            .mapToInt(lag -> (int) Math.round(lag))
            .distinct()
            .sorted()
            .toArray();
    lags = Arrays.stream(counted).mapToDouble(lag -> lag * step).toArray();
    variances = new double[lags.length];
    skews = new double[lags.length];
    for (int index = 0; index < lags.length; index++) {
      measure(index, counted[index]);
    }
    double longest = lags[lags.length - 1];
    double shorter = Math.max(step, longest / HURST_RANGE);
    double slope =
        Math.log(variances[lags.length - 1] / variance(shorter)) / Math.log(longest / shorter);
    hurst = Math.max(0.5, Math.min(MAX_HURST, slope / 2));
    // Spans were measured against the history's own mean, which hides that mean's error.
    double hidden = Math.pow(longest / history(), 2 - 2 * hurst);
    double ofRate = variances[lags.length - 1] / (longest * longest) * hidden / (1 - hidden);
    Arrays.setAll(variances, index -> variances[index] + ofRate * lags[index] * lags[index]);
  }

  /**
   * Empty if there are too few counts.
   *
   * @param cohorts by ascending age
   * @param youngest the age at which the counts end
   */
  static Optional<VarianceTimeCurve> of(List<Cohort> cohorts, double youngest) {
    if (cohorts.isEmpty()) {
      return Optional.empty();
    }
    double history = Math.min(HISTORY, cohorts.get(cohorts.size() - 1).oldest() - youngest);
    double slot =
        cohorts.stream()
            .filter(cohort -> cohort.kind() != Cohort.Kind.EXPECTED)
            .mapToDouble(cohort -> cohort.oldest() - cohort.youngest())
            .min()
            .orElse(HISTORY);
    double step = Math.max(slot, HISTORY / MAX_STEPS);
    if (history < MIN_STEPS * step) {
      return Optional.empty();
    }
    double[] arrived = new double[(int) (history / step) + 1];
    double whole = 0;
    for (int index = 0, next = 0; index < arrived.length; index++) {
      double age = youngest + index * step;
      while (next < cohorts.size() && cohorts.get(next).oldest() <= age) {
        whole += cohorts.get(next++).sessions();
      }
      arrived[index] = whole + (next < cohorts.size() ? youngerThan(age, cohorts.get(next)) : 0);
    }
    return Optional.of(new VarianceTimeCurve(step, arrived));
  }

  /** The seconds that one count covers. */
  double step() {
    return step;
  }

  /** The seconds that were measured. */
  double history() {
    return (surplus.length - 1) * step;
  }

  /** The mean arrivals in a second. */
  double rate() {
    return rate;
  }

  /**
   * The arrivals beyond the mean rate in the last so many seconds, which the history must cover.
   */
  double surplus(double seconds) {
    int whole = (int) (seconds / step);
    return surplus[whole] + (seconds / step - whole) * (surplus[whole + 1] - surplus[whole]);
  }

  /** Of the arrivals in so many seconds. Within a step they are taken as independent. */
  double variance(double seconds) {
    if (seconds <= step) {
      return variances[0] * seconds / step;
    }
    int below = lagBelow(seconds);
    double power =
        below == lags.length - 1
            ? 2 * hurst
            : Math.log(variances[below + 1] / variances[below])
                / Math.log(lags[below + 1] / lags[below]);
    return variances[below] * Math.pow(seconds / lags[below], power);
  }

  /** Their skewness, at the nearest measured length below. */
  double skew(double seconds) {
    return skews[lagBelow(seconds)];
  }

  private int lagBelow(double seconds) {
    int found = Arrays.binarySearch(lags, seconds);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  private void measure(int index, int lag) {
    double squares = 0;
    double cubes = 0;
    for (int end = lag; end < surplus.length; end++) {
      double off = surplus[end] - surplus[end - lag];
      squares += off * off;
      cubes += off * off * off;
    }
    int spans = surplus.length - lag;
    variances[index] = MIN_VARIANCE + squares / spans;
    skews[index] = cubes / spans / Math.pow(variances[index], 1.5);
  }

  /** With its arrivals spread evenly. */
  private static double youngerThan(double age, Cohort cohort) {
    return age <= cohort.youngest()
        ? 0
        : cohort.sessions() * (age - cohort.youngest()) / (cohort.oldest() - cohort.youngest());
  }
}
