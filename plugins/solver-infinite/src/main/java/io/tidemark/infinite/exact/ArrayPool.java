package io.tidemark.infinite.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Lends the arrays that run along a band's frequencies, so that one step reuses those of the last.
 */
final class ArrayPool {
  /** The most numbers that are kept for reuse. */
  private static final long MAX_KEPT = 1 << 21;

  private final List<double[][]> free = new ArrayList<>();
  private long kept;

  /** Gives zeros. */
  double[][] take(int rows, int length) {
    for (int index = free.size() - 1; index >= 0; index--) {
      double[][] array = free.get(index);
      if (array.length == rows && array[0].length == length) {
        free.remove(index);
        kept -= (long) rows * length;
        for (double[] row : array) {
          Arrays.fill(row, 0);
        }
        return array;
      }
    }
    return new double[rows][length];
  }

  /** Takes back an array that nothing refers to any more. */
  void release(double[][] array) {
    if (array.length == 0) {
      return;
    }
    free.add(array);
    kept += (long) array.length * array[0].length;
    while (kept > MAX_KEPT) {
      double[][] oldest = free.remove(0);
      kept -= (long) oldest.length * oldest[0].length;
    }
  }
}
