package io.tidemark.fit.profile;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A day's positive rates, exactly. Those that were {@link #round}ed take 16 bits each, which
 * matters where a service holds many thousand profiles. The floats are counted from the lowest, in
 * the finest equal steps that reach the highest.
 */
final class PackedRates {
  private final int lowest;
  private final int shift;
  private final char[] steps;

  /** What is left over from whole steps, or nothing if the rates were rounded. */
  private final char[] remainders;

  PackedRates(float[] rates) {
    int low = Integer.MAX_VALUE;
    int high = 0;
    for (float rate : rates) {
      low = Math.min(low, Float.floatToRawIntBits(rate));
      high = Math.max(high, Float.floatToRawIntBits(rate));
    }
    lowest = low;
    shift = Math.max(0, Character.SIZE - Integer.numberOfLeadingZeros(high - low));
    steps = new char[rates.length];
    char[] left = new char[rates.length];
    boolean rounded = true;
    for (int cell = 0; cell < steps.length; cell++) {
      int above = Float.floatToRawIntBits(rates[cell]) - low;
      steps[cell] = (char) (above >> shift);
      left[cell] = (char) (above - (steps[cell] << shift));
      rounded &= left[cell] == 0;
    }
    remainders = rounded ? new char[0] : left;
  }

  /**
   * Lowers each rate to a whole step: by less than 0.02%, unless they span a factor of over 250.
   */
  static void round(float[] rates) {
    PackedRates packed = new PackedRates(rates);
    for (int cell = 0; cell < rates.length; cell++) {
      rates[cell] = Float.intBitsToFloat(packed.wholeSteps(cell));
    }
  }

  int cells() {
    return steps.length;
  }

  boolean isRounded() {
    return remainders.length == 0;
  }

  float get(int cell) {
    return Float.intBitsToFloat(wholeSteps(cell) + (isRounded() ? 0 : remainders[cell]));
  }

  private int wholeSteps(int cell) {
    return lowest + (steps[cell] << shift);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PackedRates rates
        && lowest == rates.lowest
        && shift == rates.shift
        && Arrays.equals(steps, rates.steps)
        && Arrays.equals(remainders, rates.remainders);
  }

  @Override
  public int hashCode() {
    return 31 * lowest + Arrays.hashCode(steps);
  }
}
