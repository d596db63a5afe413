package io.tidemark.infinite.exact;

import java.util.Arrays;

/**
 * One Radau step over a panel. The scalar part of the equation is integrated exactly, which for a
 * single phase is all of it. The rest is one linear system, so fast phases need no short steps.
 */
final class CollocationStep implements PanelStep {
  /** From this much switching in a step, rounding in the generator's row sums would show. */
  static final double STIFF = 100;

  private final TimePanel panel;
  private final RadauRule rule;
  private final int phases;
  private final int size;
  private final double[] chances;
  private final ThinnedGenerator thinned;

  /** An equation and an unknown for each stage and phase, then a right side for each start. */
  private final double[][] real;

  private final double[][] imaginary;

  CollocationStep(TimePanel panel, RadauRule rule, ThinnedGenerator.DiagonalShift shift) {
    this.panel = panel;
    this.rule = rule;
    phases = panel.arrivals.phases;
    size = phases == 1 ? 0 : rule.stages * phases;
    chances = panel.chances(rule);
    thinned = new ThinnedGenerator(panel.arrivals, shift);
    real = new double[size][size + phases];
    imaginary = new double[size][size + phases];
  }

  @Override
  public double cost() {
    return cost(panel.arrivals, rule.stages);
  }

  /** Roughly the operations for one point. */
  static double cost(GroupArrivals arrivals, int stages) {
    double size = (double) stages * arrivals.phases;
    return 3 * size * size * size + 200.0 * stages * (1 + arrivals.kinds.size());
  }

  @Override
  public Propagators over(FrequencyBand band, ArrayPool pool) {
    Propagators result = new Propagators(band.size(), phases, pool);
    double[][] exponents = pool.take(2, band.size());
    double[] growth = exponents[0];
    double[] spin = exponents[1];

    for (int point = 0; point < band.size(); point++) {
      for (int stage = 0; stage < rule.stages; stage++) {
        thinned.set(band, point, chances[stage]);
        growth[point] += panel.length * rule.weights[stage] * thinned.shiftReal;
        spin[point] += panel.length * rule.weights[stage] * thinned.shiftImaginary;
        if (phases > 1) {
          writeEquations(stage);
        }
      }

      if (phases > 1) {
        eliminate();
        readLastStage(result.matrices[point]);
      } else {
        result.matrices[point][0] = 1;
      }
    }
    result.multiplyByExponentials(growth, spin);
    pool.release(exponents);
    return result;
  }

  private void writeEquations(int stage) {
    int summed = panel.switching() > STIFF ? panel.arrivals.fastestPhase : -1;
    int block = stage * phases;
    for (int to = 0; to < phases; to++) {
      Arrays.fill(real[block + to], 0);
      Arrays.fill(imaginary[block + to], 0);
    }
    for (int to = 0; to < phases; to++) {
      if (to != summed) {
        addEquation(block + to, stage, to, 1);
      }
      if (summed >= 0) {
        // One equation is replaced by the sum of all, in which the generator cancels exactly.
        addEquation(block + summed, stage, to, 0);
      }
    }
  }

  private void addEquation(int row, int stage, int to, double generatorShare) {
    for (int other = 0; other < rule.stages; other++) {
      real[row][other * phases + to] += rule.slopes[stage][other];
    }
    for (int from = 0; from < phases; from++) {
      int entry = from * phases + to;
      double rate = generatorShare * panel.arrivals.generator[entry] + thinned.real[entry];
      real[row][stage * phases + from] -= panel.length * rate;
      imaginary[row][stage * phases + from] -= panel.length * thinned.imaginary[entry];
    }
    real[row][size + to] += rule.fromStart[stage];
  }

  /** Gaussian elimination. Only the last stage is wanted, so only its rows are cleared upwards. */
  private void eliminate() {
    int last = size - phases;
    for (int pivot = 0; pivot < size; pivot++) {
      choosePivot(pivot);
      double[] pivotReal = real[pivot];
      double[] pivotImaginary = imaginary[pivot];
      double square = square(pivot, pivot);
      double inverseReal = pivotReal[pivot] / square;
      double inverseImaginary = -pivotImaginary[pivot] / square;
      for (int column = pivot + 1; column < pivotReal.length; column++) {
        double x = pivotReal[column];
        pivotReal[column] = x * inverseReal - pivotImaginary[column] * inverseImaginary;
        pivotImaginary[column] = x * inverseImaginary + pivotImaginary[column] * inverseReal;
      }
      for (int row = Math.min(pivot + 1, last); row < size; row++) {
        if (row != pivot) {
          subtract(real[row], imaginary[row], pivotReal, pivotImaginary, pivot);
        }
      }
    }
  }

  private static void subtract(
      double[] real, double[] imaginary, double[] pivotReal, double[] pivotImaginary, int pivot) {
    double x = real[pivot];
    double y = imaginary[pivot];
    if (x == 0 && y == 0) {
      return;
    }
    for (int column = pivot + 1; column < real.length; column++) {
      real[column] -= x * pivotReal[column] - y * pivotImaginary[column];
      imaginary[column] -= x * pivotImaginary[column] + y * pivotReal[column];
    }
  }

  private void choosePivot(int pivot) {
    int best = pivot;
    double largest = 0;
    for (int row = pivot; row < size; row++) {
      double square = square(row, pivot);
      if (square > largest) {
        best = row;
        largest = square;
      }
    }
    swap(real, pivot, best);
    swap(imaginary, pivot, best);
  }

  private double square(int row, int column) {
    return real[row][column] * real[row][column] + imaginary[row][column] * imaginary[row][column];
  }

  private static void swap(double[][] rows, int first, int second) {
    double[] kept = rows[first];
    rows[first] = rows[second];
    rows[second] = kept;
  }

  private void readLastStage(double[] matrix) {
    for (int from = 0; from < phases; from++) {
      for (int to = 0; to < phases; to++) {
        matrix[2 * (from * phases + to)] = real[size - phases + to][size + from];
        matrix[2 * (from * phases + to) + 1] = imaginary[size - phases + to][size + from];
      }
    }
  }
}
