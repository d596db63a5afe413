package io.tidemark.fit.series;

/** The arrivals that are expected between two times, in epoch seconds. */
@FunctionalInterface
public interface ExpectedArrivals {
  double between(long from, long to);

  /** In each of some equal steps from a time on. */
  default double[] inSteps(long start, long step, int count) {
    double[] expected = new double[count];
    for (int index = 0; index < count; index++) {
      expected[index] = between(start + index * step, start + (index + 1) * step);
    }
    return expected;
  }
}
