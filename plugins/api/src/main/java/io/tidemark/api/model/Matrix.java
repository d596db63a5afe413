package io.tidemark.api.model;

import io.tidemark.api.BadInputException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable square matrix of finite numbers. */
public final class Matrix {
  private final int size;

  /** Row by row, or only the diagonal if all else is 0: fitted models hold thousands of those. */
  private final double[] entries;

  private Matrix(int size, double[] entries) {
    for (double entry : entries) {
      if (!Double.isFinite(entry)) {
        throw new BadInputException("a matrix must hold finite numbers, but holds " + entry);
      }
    }
    if (size == 0) {
      throw new BadInputException("a matrix must not be empty");
    }
    this.size = size;
    this.entries = entries;
  }

  /** Copies these rows. */
  public static Matrix of(double[]... rows) {
    int size = rows.length;
    for (int row = 0; row < size; row++) {
      if (rows[row].length != size) {
        throw new BadInputException(
            "a matrix must be square, but row "
                + row
                + " of "
                + size
                + " has "
                + rows[row].length
                + " entries");
      }
    }
    if (onlyDiagonal(rows)) {
      double[] diagonal = new double[size];
      Arrays.setAll(diagonal, index -> rows[index][index]);
      return new Matrix(size, diagonal);
    }
    double[] entries = new double[size * size];
    for (int row = 0; row < size; row++) {
      System.arraycopy(rows[row], 0, entries, row * size, size);
    }
    return new Matrix(size, entries);
  }

  public static Matrix diagonal(double... values) {
    return new Matrix(values.length, values.clone());
  }

  public int size() {
    return size;
  }

  /** Whether every entry off the diagonal is 0. It takes no time to tell. */
  public boolean isDiagonal() {
    return entries.length == size;
  }

  public double get(int row, int column) {
    Objects.checkIndex(row, size);
    Objects.checkIndex(column, size);
    if (isDiagonal()) {
      return row == column ? entries[row] : 0;
    }
    return entries[row * size + column];
  }

  public double rowSum(int row) {
    if (isDiagonal()) {
      return entries[row];
    }
    double sum = 0;
    for (int index = row * size; index < (row + 1) * size; index++) {
      sum += entries[index];
    }
    return sum;
  }

  void addRowSums(double[] sums) {
    for (int row = 0; row < size; row++) {
      sums[row] += rowSum(row);
    }
  }

  boolean hasNegative() {
    for (double entry : entries) {
      if (entry < 0) {
        return true;
      }
    }
    return false;
  }

  /** A copy of the rows. */
  public double[][] toArray() {
    double[][] rows = new double[size][size];
    for (int row = 0; row < size; row++) {
      if (isDiagonal()) {
        rows[row][row] = entries[row];
      } else {
        System.arraycopy(entries, row * size, rows[row], 0, size);
      }
    }
    return rows;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Matrix matrix
        && size == matrix.size
        && Arrays.equals(entries, matrix.entries);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(entries);
  }

  @Override
  public String toString() {
    return Arrays.deepToString(toArray());
  }

  private static boolean onlyDiagonal(double[][] rows) {
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < rows.length; column++) {
        if (row != column && rows[row][column] != 0) {
          return false;
        }
      }
    }
    return true;
  }
}
