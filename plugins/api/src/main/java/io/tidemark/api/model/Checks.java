package io.tidemark.api.model;

import io.tidemark.api.BadInputException;
import java.util.List;

/** The checks that the model's values share. */
final class Checks {
  /** Lets through sums of figures that were rounded to six or seven digits. */
  static final double ROUNDING = 1e-6;

  private Checks() {}

  static void above(String name, double value, int bound) {
    if (!(value > bound && Double.isFinite(value))) {
      throw new BadInputException(name + " must be above " + bound + ", but is " + value);
    }
  }

  static void atLeast(String name, double value, int bound) {
    if (!(value >= bound && Double.isFinite(value))) {
      throw new BadInputException(name + " must be at least " + bound + ", but is " + value);
    }
  }

  /** An immutable copy, once the values are known to be probabilities that add up to 1. */
  static List<Double> distribution(String name, List<Double> probabilities) {
    double total = 0;
    for (double probability : probabilities) {
      atLeast(name, probability, 0);
      total += probability;
    }
    if (Math.abs(total - 1) > ROUNDING) {
      throw new BadInputException(name + " must add up to 1, but add up to " + total);
    }
    if (Math.abs(total - 1) < 1e-12) {
      return List.copyOf(probabilities);
    }
    double scale = total;
    return probabilities.stream().map(probability -> probability / scale).toList();
  }

  static void sameSize(String name, int size, String other, int expected) {
    if (size != expected) {
      throw new BadInputException(
          name + " has size " + size + ", but " + other + " has size " + expected);
    }
  }

  static void notNegative(String name, Matrix matrix, boolean diagonalToo) {
    if (diagonalToo ? !matrix.hasNegative() : matrix.isDiagonal()) {
      return;
    }
    for (int row = 0; row < matrix.size(); row++) {
      for (int column = 0; column < matrix.size(); column++) {
        if (matrix.get(row, column) < 0 && (diagonalToo || row != column)) {
          throw new BadInputException(
              name
                  + "["
                  + row
                  + "]["
                  + column
                  + "] must not be negative, but is "
                  + matrix.get(row, column));
        }
      }
    }
  }

  static List<Window> timeline(List<Window> windows) {
    if (windows.isEmpty()) {
      throw new BadInputException("windows must not be empty");
    }
    for (int index = 1; index < windows.size(); index++) {
      Window window = windows.get(index);
      Window before = windows.get(index - 1);
      if (window.start() <= before.start()) {
        throw new BadInputException("windows[" + index + "] must start after the window before it");
      }
      if (window.bmap().phases() != before.bmap().phases()) {
        throw new BadInputException(
            "windows[" + index + "] must have as many phases as the others");
      }
    }
    return List.copyOf(windows);
  }
}
