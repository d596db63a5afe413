package io.tidemark.fit.bursts;

import io.tidemark.api.model.Matrix;
import io.tidemark.fit.math.LeastSquares;
import io.tidemark.numerics.MarkovChains;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * How traffic switches between phases, in the windows that have about the same load.
 *
 * @param levels each phase's rate over the profile
 * @param dispersions each phase's variance of counts over their mean
 * @param transitions the probabilities of each next phase, one step of the counts later
 */
@SuppressWarnings("ArrayRecordComponent") // a kernel's working data, which is never compared
public record BurstParameters(double[] levels, double[] dispersions, double[][] transitions) {
  public int phases() {
    return levels.length;
  }

  /** The share of the time spent in each phase. */
  public double[] shares() {
    return MarkovChains.stationary(Matrix.of(transitions));
  }

  /** The dispersion that the batches give, averaged over the arrivals. */
  double meanDispersion() {
    double[] weights = shares();
    Arrays.setAll(weights, phase -> weights[phase] * levels[phase]);
    return LeastSquares.dot(weights, dispersions) / Arrays.stream(weights).sum();
  }

  /** Writes the phase probabilities one step later into {@code next}. */
  void advance(double[] now, double[] next) {
    for (int to = 0; to < now.length; to++) {
      double sum = 0;
      for (int from = 0; from < now.length; from++) {
        sum += now[from] * transitions[from][to];
      }
      next[to] = sum;
    }
  }

  /**
   * Switching rates that give the same shares as the transitions, and the same variance of the
   * arrivals over a long time. The matrix logarithm would give less, since a count is already an
   * average over its step, and it need not be a generator.
   */
  public double[][] switchingRates(double step) {
    double scale = 1 / (1 - 0.5 / Math.max(1, memory())) / step;
    double[][] rates = new double[phases()][phases()];
    for (int from = 0; from < phases(); from++) {
      for (int to = 0; to < phases(); to++) {
        rates[from][to] = from == to ? 0 : transitions[from][to] * scale;
      }
    }
    return rates;
  }

  /** The sum of the level's autocorrelations from lag 0 on, by the chain's fundamental matrix. */
  private double memory() {
    double[] shares = shares();
    double mean = LeastSquares.dot(shares, levels);
    DMatrixRMaj system = new DMatrixRMaj(phases(), phases());
    DMatrixRMaj departures = new DMatrixRMaj(phases(), 1);
    for (int from = 0; from < phases(); from++) {
      departures.set(from, levels[from] - mean);
      for (int to = 0; to < phases(); to++) {
        system.set(from, to, (from == to ? 1 : 0) - transitions[from][to] + shares[to]);
      }
    }
    DMatrixRMaj toCome = new DMatrixRMaj(phases(), 1);
    CommonOps_DDRM.solve(system, departures, toCome);
    double variance = 1e-300;
    double covariances = 0;
    for (int phase = 0; phase < phases(); phase++) {
      variance += shares[phase] * departures.get(phase) * departures.get(phase);
      covariances += shares[phase] * departures.get(phase) * toCome.get(phase);
    }
    return covariances / variance;
  }
}
