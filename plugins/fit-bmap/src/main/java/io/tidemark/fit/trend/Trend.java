package io.tidemark.fit.trend;

import io.tidemark.fit.series.CountSeries;
import io.tidemark.fit.series.ExpectedArrivals;
import java.util.Arrays;
import java.util.List;

/**
 * The level of traffic at any time, relative to its level at the end of the fitted history. The
 * profile is learnt at that last level, so a lasting change is not mistaken for a daily shape, or
 * for an error that may come again.
 *
 * @param origin the end of the fitted history, in epoch seconds
 * @param growth the relative growth per second. It compounds in the past and is linear ahead
 */
public record Trend(long origin, double growth, List<Step> steps) {
  public static final Trend NONE = new Trend(0, 0, List.of());

  /** Traffic rose by a factor at a time, and stayed there. */
  public record Step(long time, double factor) {}

  public Trend {
    steps = List.copyOf(steps);
  }

  public boolean isFlat() {
    return growth == 0 && steps.isEmpty();
  }

  public double level(long time) {
    double grown = growth * (double) (time - origin);
    double level = grown < 0 ? Math.exp(grown) : 1 + grown;
    for (Step step : steps) {
      level = time < step.time() ? level / step.factor() : level;
    }
    return level;
  }

  /** What a profile expects, at the level of each time. */
  public ExpectedArrivals applyTo(ExpectedArrivals profile) {
    if (isFlat()) {
      return profile;
    }
    return (start, step, count) -> {
      double[] expected = profile.inSteps(start, step, count);
      for (int index = 0; index < count; index++) {
        long from = start + index * step;
        expected[index] *= level((2 * from + step) / 2);
      }
      return expected;
    };
  }

  /** The level in each step of these counts. */
  public double[] levels(CountSeries counts) {
    double[] levels = new double[counts.size()];
    Arrays.setAll(levels, index -> level(counts.time(index)));
    return levels;
  }
}
