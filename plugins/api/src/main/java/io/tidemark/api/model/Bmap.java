package io.tidemark.api.model;

import io.tidemark.api.BadInputException;
import java.util.List;

/**
 * A batch Markovian arrival process: traffic whose rate and batch sizes depend on a hidden phase.
 * The papers' D_k is the sum over the batches of rates · P(size = k).
 *
 * @param d0 the rates of phase changes without an arrival. Its diagonal makes each row of d0 and
 *     the batches' rates add up to 0, give or take rounding
 */
public record Bmap(Matrix d0, List<Batch> batches) {
  public Bmap {
    batches = List.copyOf(batches);
    Checks.notNegative("d0", d0, false);
    double[] sums = new double[d0.size()];
    d0.addRowSums(sums);
    for (Batch batch : batches) {
      Checks.sameSize("a batch's rates", batch.rates().size(), "d0", d0.size());
      batch.rates().addRowSums(sums);
    }
    for (int phase = 0; phase < sums.length; phase++) {
      double sum = sums[phase];
      if (Math.abs(sum) > Checks.ROUNDING * Math.abs(d0.get(phase, phase))) {
        throw new BadInputException(
            "row "
                + phase
                + " of d0 and the batches' rates must add up to 0, but adds up to "
                + (float) sum);
      }
    }
  }

  public static Bmap poisson(double rate) {
    Checks.atLeast("rate", rate, 0);
    return new Bmap(
        Matrix.diagonal(-rate), List.of(new Batch(Matrix.diagonal(rate), SizeLaw.SINGLE)));
  }

  public int phases() {
    return d0.size();
  }

  /** Sessions per second while in this phase. */
  public double sessionRate(int phase) {
    double rate = 0;
    for (Batch batch : batches) {
      rate += batch.rates().rowSum(phase) * batch.size().mean();
    }
    return rate;
  }

  /** The generator of the phase alone, the papers' D, with rounding taken out of its diagonal. */
  public Matrix generator() {
    double[][] rates = d0.toArray();
    for (int from = 0; from < rates.length; from++) {
      rates[from][from] = 0;
      for (int to = 0; to < rates.length; to++) {
        if (to != from) {
          for (Batch batch : batches) {
            rates[from][to] += batch.rates().get(from, to);
          }
          rates[from][from] -= rates[from][to];
        }
      }
    }
    return Matrix.of(rates);
  }
}
