package io.tidemark.fit.math;

import io.tidemark.api.model.Batch;
import io.tidemark.api.model.Bmap;
import io.tidemark.api.model.Matrix;
import io.tidemark.api.model.SizeLaw;
import java.util.ArrayList;
import java.util.List;

/** Builds one window's BMAP from blocks of phases. No phase switches to another block's. */
public final class BmapBuilder {
  private final double[] diagonal;

  /** The rows of d0. Most windows have no phases that switch, and need none. */
  private double[][] d0 = {};

  private final List<Batch> batches = new ArrayList<>();
  private int filled;

  public BmapBuilder(int phases) {
    diagonal = new double[phases];
  }

  /**
   * Adds the next phases.
   *
   * @param rates each one's sessions per second
   * @param switching the rates between them, with a diagonal of 0; no rows if they never switch
   */
  public void addBlock(double[] rates, double[] dispersions, double[]... switching) {
    if (switching.length > 0 && d0.length == 0) {
      d0 = new double[diagonal.length][diagonal.length];
    }
    double[] batchRates = new double[diagonal.length];
    for (int index = 0; index < rates.length; index++) {
      int phase = filled + index;
      SizeLaw size = NegativeBinomial.batchSize(dispersions[index]);
      double leaving = rates[index] / size.mean();
      batchRates[phase] = leaving;
      batches.add(new Batch(Matrix.diagonal(batchRates), size));
      batchRates[phase] = 0;
      for (int to = 0; to < switching.length; to++) {
        d0[phase][filled + to] = switching[index][to];
        leaving += switching[index][to];
      }
      diagonal[phase] = -leaving;
    }
    filled += rates.length;
  }

  public Bmap build() {
    for (int phase = 0; phase < d0.length; phase++) {
      d0[phase][phase] = diagonal[phase];
    }
    return new Bmap(d0.length == 0 ? Matrix.diagonal(diagonal) : Matrix.of(d0), batches);
  }
}
