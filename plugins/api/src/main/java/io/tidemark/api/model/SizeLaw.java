package io.tidemark.api.model;

import io.tidemark.api.BadInputException;
import java.util.List;
import java.util.stream.IntStream;

/** The law of the number of sessions in a batch, on 1, 2, and so on. */
public sealed interface SizeLaw {
  /** Sessions that arrive one by one. */
  SizeLaw SINGLE = new Fixed(1);

  double probability(long size);

  double mean();

  /** E[size²]. */
  double meanSquare();

  /** Every batch has the same size. */
  record Fixed(int value) implements SizeLaw {
    public Fixed {
      Checks.atLeast("value", value, 1);
    }

    @Override
    public double probability(long size) {
      return size == value ? 1 : 0;
    }

    @Override
    public double mean() {
      return value;
    }

    @Override
    public double meanSquare() {
      return (double) value * value;
    }
  }

  /** The probabilities of the sizes 1, 2, and so on. */
  record Table(List<Double> probabilities) implements SizeLaw {
    public Table {
      probabilities = Checks.distribution("probabilities", probabilities);
    }

    @Override
    public double probability(long size) {
      return size >= 1 && size <= probabilities.size() ? probabilities.get((int) size - 1) : 0;
    }

    @Override
    public double mean() {
      return moment(1);
    }

    @Override
    public double meanSquare() {
      return moment(2);
    }

    private double moment(int order) {
      return IntStream.rangeClosed(1, probabilities.size())
          .mapToDouble(size -> Math.pow(size, order) * probability(size))
          .sum();
    }
  }

  /** P(k) ∝ (1 − 1/mean)^k. */
  record Geometric(double mean) implements SizeLaw {
    public Geometric {
      Checks.atLeast("mean", mean, 1);
    }

    @Override
    public double probability(long size) {
      return size < 1 ? 0 : Math.pow(1 - 1 / mean, size - 1.0) / mean;
    }

    @Override
    public double meanSquare() {
      return mean * (2 * mean - 1);
    }
  }

  /**
   * P(k) ∝ p^k / k. Poisson batches of this size give negative binomial counts, whose variance is 1
   * / (1 − p) times their mean.
   */
  record Logarithmic(double p) implements SizeLaw {
    public Logarithmic {
      if (!(p > 0 && p < 1)) {
        throw new BadInputException("p must lie between 0 and 1, but is " + p);
      }
    }

    @Override
    public double probability(long size) {
      return size < 1 ? 0 : -Math.pow(p, (double) size) / ((double) size * Math.log1p(-p));
    }

    @Override
    public double mean() {
      // Projections ask this of every phase, and log1p is a slow native call on Java 17.
      return -p / ((1 - p) * (p < 1e-3 ? Math.log1p(-p) : Math.log(1 - p)));
    }

    @Override
    public double meanSquare() {
      return mean() / (1 - p);
    }
  }
}
