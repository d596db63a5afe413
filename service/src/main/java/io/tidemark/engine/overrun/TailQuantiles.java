package io.tidemark.engine.overrun;

import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The upper half of the load's distribution at one moment, as a few quantiles. Between them a
 * capacity's normal score is taken to be linear. It is immutable.
 */
public final class TailQuantiles {
  private static final double[] RISKS = {0.5, 0.1, 0.01, 1e-3, 1e-5};
  private static final double[] SCORES = Arrays.stream(RISKS).map(StandardNormal::score).toArray();

  /** The quantiles for risks of 10%, 1% and 0.1%, at which past peaks are checked. */
  static final int CHECKED = 3;

  private final double mean;
  private final double[] levels;

  private TailQuantiles(double mean, double[] levels) {
    this.mean = mean;
    this.levels = levels;
  }

  /** Takes the level that the load exceeds with each given chance. */
  public static TailQuantiles of(double mean, DoubleUnaryOperator quantile) {
    double[] levels = new double[RISKS.length];
    for (int knot = 0; knot < levels.length; knot++) {
      // A float is precise enough, and is stored in half the room.
      double level = (float) quantile.applyAsDouble(RISKS[knot]);
      levels[knot] = knot == 0 ? level : Math.max(level, levels[knot - 1]);
    }
    return new TailQuantiles(mean, levels);
  }

  double mean() {
    return mean;
  }

  double median() {
    return levels[0];
  }

  double checkedLevel(int index) {
    return levels[1 + index];
  }

  /** How far the highest quantile lies above the median. */
  double width() {
    return levels[levels.length - 1] - levels[0];
  }

  /** The standard deviation of a normal law with this median and the same outage at a capacity. */
  double deviationAt(double capacity) {
    int knot = 1;
    while (knot < levels.length - 1 && capacity > levels[knot]) {
      knot++;
    }
    double slope = (levels[knot] - levels[knot - 1]) / (SCORES[knot] - SCORES[knot - 1]);
    if (knot == 1 || slope == 0) {
      return slope;
    }
    return (capacity - levels[0]) / (SCORES[knot - 1] + (capacity - levels[knot - 1]) / slope);
  }

  /** The normal score of a capacity, or 0 if the load is certain. */
  double scoreAt(double capacity) {
    double deviation = deviationAt(capacity);
    return deviation > 0 ? StandardNormal.bounded((capacity - median()) / deviation) : 0;
  }

  double levelAt(double score) {
    int knot = 1;
    while (knot < levels.length - 1 && score > SCORES[knot]) {
      knot++;
    }
    double share = (score - SCORES[knot - 1]) / (SCORES[knot] - SCORES[knot - 1]);
    return levels[knot - 1] + share * (levels[knot] - levels[knot - 1]);
  }

  public void save(BlockWriter out) {
    out.number(mean);
    Arrays.stream(levels).forEach(out::number);
  }

  public static TailQuantiles restore(BlockReader in) {
    return of(in.number(), unused -> in.number());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TailQuantiles tail
        && Double.compare(mean, tail.mean) == 0
        && Arrays.equals(levels, tail.levels);
  }

  @Override
  public int hashCode() {
    return 31 * Double.hashCode(mean) + Arrays.hashCode(levels);
  }
}
