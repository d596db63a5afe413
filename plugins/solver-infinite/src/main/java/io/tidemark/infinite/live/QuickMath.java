package io.tidemark.infinite.live;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;

/**
 * The elementary functions of the hot loop, to about eleven digits. On Java 17 the library's {@code
 * atan2}, {@code log1p} and {@code expm1} are native calls, which cost several times as much, and
 * {@code exp} and {@code log} can't be inlined.
 */
final class QuickMath {
  /** Beyond this score the normal law is taken to have no tail. */
  static final int MAX_SCORE = 7;

  private static final int TURN_STEPS = 256;
  private static final int SLOPE_STEPS = 32;
  private static final double STEP = 2 * Math.PI / TURN_STEPS;
  private static final double[] SINES = table(TURN_STEPS, index -> Math.sin(index * STEP));
  private static final double[] ANGLES =
      table(SLOPE_STEPS + 1, index -> Math.atan((double) index / SLOPE_STEPS));

  private static final double LOG_TWO = Math.log(2);
  private static final int OCTAVE_BITS = 7;
  private static final int OCTAVE_STEPS = 1 << OCTAVE_BITS;
  private static final int FRACTION_BITS = 52;
  private static final double[] POWERS =
      table(OCTAVE_STEPS, index -> StrictMath.pow(2, (double) index / OCTAVE_STEPS));
  private static final double[] INVERSES =
      table(OCTAVE_STEPS, index -> 1 / (1 + (double) index / OCTAVE_STEPS));
  private static final double[] LOGARITHMS =
      table(OCTAVE_STEPS, index -> -StrictMath.log(INVERSES[index]));

  private static final int SCORE_STEPS = 128;

  private static final double[] NORMAL_TAIL =
      table(
          2 * MAX_SCORE * SCORE_STEPS + 2,
          index -> Erf.erfc(((double) index / SCORE_STEPS - MAX_SCORE) / Math.sqrt(2)) / 2);

  private QuickMath() {}

  /** The standard normal law's tail, to about four digits. */
  static double normalAbove(double score) {
    if (!(Math.abs(score) < MAX_SCORE)) {
      return score > 0 ? 0 : 1;
    }
    double place = (score + MAX_SCORE) * SCORE_STEPS;
    int below = (int) place;
    return NORMAL_TAIL[below] + (place - below) * (NORMAL_TAIL[below + 1] - NORMAL_TAIL[below]);
  }

  static double exp(double x) {
    if (!(Math.abs(x) < 700)) {
      return x < 0 ? 0 : Math.exp(x);
    }
    double steps = Math.rint(x * (OCTAVE_STEPS / LOG_TWO));
    double rest = x - steps * (LOG_TWO / OCTAVE_STEPS);
    int step = (int) steps;
    double octaves =
        Double.longBitsToDouble(
            (long) ((step >> OCTAVE_BITS) + Double.MAX_EXPONENT) << FRACTION_BITS);
    return octaves
        * POWERS[step & (OCTAVE_STEPS - 1)]
        * (1 + rest + rest * rest * (0.5 + rest * (1.0 / 6 + rest * (1.0 / 24))));
  }

  /** For a finite x of at least {@link Double#MIN_NORMAL}. The digits are decimals, also near 1. */
  static double log(double x) {
    long bits = Double.doubleToRawLongBits(x);
    long octaves = (bits >> FRACTION_BITS) - Double.MAX_EXPONENT;
    int step = (int) (bits >> (FRACTION_BITS - OCTAVE_BITS)) & (OCTAVE_STEPS - 1);
    double rest = Double.longBitsToDouble(bits - (octaves << FRACTION_BITS)) * INVERSES[step] - 1;
    double square = rest * rest;
    return (double) octaves * LOG_TWO
        + LOGARITHMS[step]
        + rest
        - square * (0.5 - rest * (1.0 / 3) + square * (0.25 - rest * 0.2));
  }

  static double expm1(double x) {
    return Math.abs(x) < 1e-3 ? x * (1 + x / 2 * (1 + x / 3 * (1 + x / 4))) : Math.exp(x) - 1;
  }

  static double log1p(double x) {
    return Math.abs(x) < 1e-3 ? x * (1 - x * (0.5 - x * (1.0 / 3 - x / 4))) : log(1 + x);
  }

  static double atan2(double y, double x) {
    double absoluteX = Math.abs(x);
    double absoluteY = Math.abs(y);
    boolean steep = absoluteY > absoluteX;
    double slope = steep ? absoluteX / absoluteY : absoluteY / (absoluteX + Double.MIN_NORMAL);
    int step = (int) (slope * SLOPE_STEPS + 0.5);
    double known = (double) step / SLOPE_STEPS;
    double rest = (slope - known) / (1 + slope * known);
    double square = rest * rest;
    double angle = ANGLES[step] + rest * (1 - square * (1.0 / 3 - square * 0.2));
    angle = steep ? Math.PI / 2 - angle : angle;
    return Math.copySign(x < 0 ? Math.PI - angle : angle, y);
  }

  /** Replaces each complex number by its exponential. */
  static void exponentiate(double[] real, double[] imaginary) {
    for (int index = 0; index < real.length; index++) {
      double modulus = exp(real[index]);
      double steps = Math.rint(imaginary[index] * (1 / STEP));
      double rest = imaginary[index] - steps * STEP;
      double square = rest * rest;
      double restCosine = modulus * (1 - square * (0.5 - square * (1.0 / 24)));
      double restSine = modulus * rest * (1 - square * (1.0 / 6 - square * (1.0 / 120)));
      int step = (int) (long) steps;
      double sine = SINES[step & (TURN_STEPS - 1)];
      double cosine = SINES[(step + TURN_STEPS / 4) & (TURN_STEPS - 1)];
      real[index] = cosine * restCosine - sine * restSine;
      imaginary[index] = sine * restCosine + cosine * restSine;
    }
  }

  private static double[] table(int size, IntToDoubleFunction values) {
    return IntStream.range(0, size).mapToDouble(values).toArray();
  }
}
