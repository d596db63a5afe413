package io.tidemark.infinite.live;

import java.util.Arrays;

/** A row of complex numbers, laid out for loops that the JIT can vectorise. */
final class ComplexVector {
  final double[] real;
  final double[] imaginary;

  ComplexVector(int size) {
    real = new double[size];
    imaginary = new double[size];
  }

  static ComplexVector[] rows(int count, int size) {
    ComplexVector[] rows = new ComplexVector[count];
    Arrays.setAll(rows, row -> new ComplexVector(size));
    return rows;
  }

  /**
   * Exponentiates rows, after taking out the largest real part at each index so that none
   * overflows. What was taken out is added to {@code logScale} this many times.
   */
  static void exponentiateScaled(ComplexVector[] rows, int times, double[] logScale) {
    for (int index = 0; index < logScale.length; index++) {
      double largest = Double.NEGATIVE_INFINITY;
      for (ComplexVector row : rows) {
        largest = row.real[index] > largest ? row.real[index] : largest;
      }
      for (ComplexVector row : rows) {
        row.real[index] -= largest;
      }
      logScale[index] += times * largest;
    }
    for (ComplexVector row : rows) {
      row.exponentiate();
    }
  }

  int size() {
    return real.length;
  }

  void clear() {
    Arrays.fill(real, 0);
    Arrays.fill(imaginary, 0);
  }

  void add(double weight, ComplexVector other) {
    addScaled(real, weight, other.real);
    addScaled(imaginary, weight, other.imaginary);
  }

  /** Becomes the sum of two or more rows, weighted by one column of a square matrix. */
  void combine(ComplexVector[] rows, double[] matrix, int column) {
    int size = rows.length;
    double first = matrix[column];
    double second = matrix[size + column];
    setSum(real, first, rows[0].real, second, rows[1].real);
    setSum(imaginary, first, rows[0].imaginary, second, rows[1].imaginary);
    // Rows are short, so taking two at a time halves what it costs to start the loops.
    for (int row = 2; row + 1 < size; row += 2) {
      first = matrix[row * size + column];
      second = matrix[(row + 1) * size + column];
      addSum(real, first, rows[row].real, second, rows[row + 1].real);
      addSum(imaginary, first, rows[row].imaginary, second, rows[row + 1].imaginary);
    }
    if (size % 2 == 1) {
      add(matrix[(size - 1) * size + column], rows[size - 1]);
    }
  }

  void multiply(ComplexVector other) {
    for (int index = 0; index < real.length; index++) {
      double x = real[index];
      double y = imaginary[index];
      real[index] = x * other.real[index] - y * other.imaginary[index];
      imaginary[index] = x * other.imaginary[index] + y * other.real[index];
    }
  }

  void addProduct(ComplexVector first, ComplexVector second) {
    for (int index = 0; index < real.length; index++) {
      double x = first.real[index];
      double y = first.imaginary[index];
      real[index] += x * second.real[index] - y * second.imaginary[index];
      imaginary[index] += x * second.imaginary[index] + y * second.real[index];
    }
  }

  /** Replaces each number by its exponential. */
  void exponentiate() {
    QuickMath.exponentiate(real, imaginary);
  }

  /**
   * Adds the logarithm of a generating function at z = 1 + w: −mean · log(1 − odds · w) / odds.
   * That is a negative binomial law for positive odds, Poisson's for 0, and for negative odds the
   * binomial law with probability −odds.
   */
  void addLogLaw(double mean, double odds, ComplexVector w) {
    if (odds == 0 || mean == 0) {
      add(mean, w);
      return;
    }
    double shape = mean / odds;
    for (int index = 0; index < real.length; index++) {
      double x = odds * w.real[index];
      double y = odds * w.imaginary[index];
      double square = x * x + y * y;
      if (square < 0.12) {
        addSeries(index, 2 * shape, x, y, square);
      } else {
        real[index] -= 0.5 * shape * QuickMath.log((1 - x) * (1 - x) + y * y + Double.MIN_NORMAL);
        imaginary[index] += shape * QuickMath.atan2(y, 1 - x);
      }
    }
  }

  /** Adds weight · atanh(t) with t = u / (2 − u), which is −log(1 − u) / 2, for a small u. */
  private void addSeries(int index, double weight, double x, double y, double square) {
    double inverse = 1 / (4 - 4 * x + square);
    double tReal = (2 * x - square) * inverse;
    double tImaginary = 2 * y * inverse;
    double squareReal = tReal * tReal - tImaginary * tImaginary;
    double squareImaginary = 2 * tReal * tImaginary;
    // Goertzel's scheme: a real polynomial at a complex point, in real arithmetic.
    double sum = 2 * squareReal;
    double product = squareReal * squareReal + squareImaginary * squareImaginary;
    double fourth = 1.0 / 9 + sum * (1.0 / 11);
    double third = 1.0 / 7 - product * (1.0 / 11) + sum * fourth;
    double second = 1.0 / 5 - product * fourth + sum * third;
    double first = 1.0 / 3 - product * third + sum * second;
    double seriesReal = weight * (1 - product * second + first * squareReal);
    double seriesImaginary = weight * first * squareImaginary;
    real[index] += tReal * seriesReal - tImaginary * seriesImaginary;
    imaginary[index] += tReal * seriesImaginary + tImaginary * seriesReal;
  }

  private static void setSum(double[] sum, double a, double[] first, double b, double[] second) {
    for (int index = 0; index < sum.length; index++) {
      sum[index] = a * first[index] + b * second[index];
    }
  }

  private static void addSum(double[] sum, double a, double[] first, double b, double[] second) {
    for (int index = 0; index < sum.length; index++) {
      sum[index] += a * first[index] + b * second[index];
    }
  }

  private static void addScaled(double[] sum, double weight, double[] terms) {
    for (int index = 0; index < sum.length; index++) {
      sum[index] += weight * terms[index];
    }
  }
}
