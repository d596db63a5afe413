package io.tidemark.infinite.exact;

/**
 * The effect of a time interval on the generating function at each point of a band: a complex
 * matrix from the phase at its start to the phase at its end, times exp(logScale).
 */
final class Propagators {
  final int phases;

  /** For each point: the entries row by row, each as its real and its imaginary part. */
  final double[][] matrices;

  double logScale;

  Propagators(int points, int phases, ArrayPool pool) {
    this.phases = phases;
    matrices = pool.take(points, 2 * phases * phases);
  }

  /** Multiplies each point's matrix by exp(growth + i · spin). */
  void multiplyByExponentials(double[] growth, double[] spin) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double each : growth) {
      largest = Math.max(largest, each);
    }
    logScale += largest;
    for (int point = 0; point < matrices.length; point++) {
      double modulus = Math.exp(growth[point] - largest);
      turn(matrices[point], modulus * Math.cos(spin[point]), modulus * Math.sin(spin[point]));
    }
  }

  /** This interval, and then the next. */
  Propagators then(Propagators next, ArrayPool pool) {
    Propagators product = new Propagators(matrices.length, phases, pool);
    double largest = Double.MIN_NORMAL;
    for (int point = 0; point < matrices.length; point++) {
      double size = multiply(matrices[point], next.matrices[point], product.matrices[point]);
      largest = size > largest ? size : largest;
    }
    product.logScale = logScale + next.logScale;
    if (largest < 1e-10 || largest > 1e10) {
      for (double[] matrix : product.matrices) {
        turn(matrix, 1 / largest, 0);
      }
      product.logScale += Math.log(largest);
    }
    return product;
  }

  /**
   * Interpolates from Chebyshev points to others, and gives these values up.
   *
   * @param centre the interval's typical count. The rotation that it causes is removed while
   *     interpolating
   */
  Propagators interpolate(FrequencyBand from, FrequencyBand to, double centre, ArrayPool pool) {
    for (int node = 0; node < from.size(); node++) {
      double spin = centre * (from.angles[node] - from.angles[0]);
      turn(matrices[node], Math.cos(spin), -Math.sin(spin));
    }
    Propagators result = new Propagators(to.size(), phases, pool);
    result.logScale = logScale;
    for (int point = 0; point < to.size(); point++) {
      double[] sum = result.matrices[point];
      double total = 0;
      for (int node = 0; node < from.size(); node++) {
        double distance = to.angles[point] - from.angles[node];
        double weight = from.weights[node] / (distance == 0 ? 1e-100 : distance);
        double[] known = matrices[node];
        for (int entry = 0; entry < sum.length; entry++) {
          sum[entry] += weight * known[entry];
        }
        total += weight;
      }
      double spin = centre * (to.angles[point] - from.angles[0]);
      turn(sum, Math.cos(spin) / total, Math.sin(spin) / total);
    }
    pool.release(matrices);
    return result;
  }

  /** Multiplies every entry by one complex number. */
  static void turn(double[] entries, double real, double imaginary) {
    for (int at = 0; at < entries.length; at += 2) {
      double x = entries[at];
      entries[at] = x * real - entries[at + 1] * imaginary;
      entries[at + 1] = x * imaginary + entries[at + 1] * real;
    }
  }

  /** Returns the size of the product's largest entry. */
  private double multiply(double[] left, double[] right, double[] product) {
    int width = 2 * phases;
    double largest = 0;
    for (int row = 0; row < product.length; row += width) {
      for (int column = 0; column < width; column += 2) {
        double real = 0;
        double imaginary = 0;
        for (int inner = 0; inner < phases; inner++) {
          double x = left[row + 2 * inner];
          double y = left[row + 2 * inner + 1];
          int at = inner * width + column;
          real += x * right[at] - y * right[at + 1];
          imaginary += x * right[at + 1] + y * right[at];
        }
        product[row + column] = real;
        product[row + column + 1] = imaginary;
        double size = Math.abs(real) + Math.abs(imaginary);
        largest = size > largest ? size : largest;
      }
    }
    return largest;
  }
}
