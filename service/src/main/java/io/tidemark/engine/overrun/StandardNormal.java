package io.tidemark.engine.overrun;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;

/** The standard normal law, from tables, since a forecast reads it some thousand times. */
final class StandardNormal {
  /** Beyond this score the tail is taken to be empty. */
  static final double MAX_SCORE = 8.5;

  private static final int STEPS_PER_UNIT = 128;
  private static final double[] TAIL = table(score -> Erf.erfc(score / Math.sqrt(2)) / 2);
  private static final double[] DENSITY =
      table(score -> StrictMath.exp(-score * score / 2) / Math.sqrt(2 * Math.PI));

  private StandardNormal() {}

  static double bounded(double score) {
    return score > MAX_SCORE ? MAX_SCORE : score < -MAX_SCORE ? -MAX_SCORE : score;
  }

  /** The chance of a value above this score. */
  static double above(double score) {
    return score < 0 ? 1 - read(TAIL, -score) : read(TAIL, score);
  }

  static double density(double score) {
    return read(DENSITY, Math.abs(score));
  }

  /** The score that is exceeded with this chance. */
  static double score(double chance) {
    return Math.sqrt(2) * Erf.erfcInv(2 * chance);
  }

  private static double read(double[] table, double score) {
    double place = (score < MAX_SCORE ? score : MAX_SCORE) * STEPS_PER_UNIT;
    int below = (int) place;
    return table[below] + (place - below) * (table[below + 1] - table[below]);
  }

  private static double[] table(DoubleUnaryOperator function) {
    return IntStream.rangeClosed(0, (int) (MAX_SCORE * STEPS_PER_UNIT) + 1)
        .mapToDouble(step -> function.applyAsDouble((double) step / STEPS_PER_UNIT))
        .toArray();
  }
}
