package io.tidemark.fit.series;

/** The arrivals that are expected between two times, in epoch seconds. */
@FunctionalInterface
public interface ExpectedArrivals {
  /** In each of some equal steps from a time on. */
  double[] inSteps(long start, long step, int count);

  default double between(long from, long to) {
    return to > from ? inSteps(from, to - from, 1)[0] : 0;
  }
}
