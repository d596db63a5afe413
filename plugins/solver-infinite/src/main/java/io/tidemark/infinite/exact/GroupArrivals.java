package io.tidemark.infinite.exact;

import io.tidemark.api.model.Batch;
import io.tidemark.api.model.Bmap;
import io.tidemark.api.model.Matrix;
import io.tidemark.api.model.SizeLaw;
import io.tidemark.numerics.GeneratingFunctions;
import io.tidemark.numerics.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** One window's BMAP on a closed group of its phases. Matrices are given row by row. */
final class GroupArrivals {
  final int phases;

  /** Of the phase alone: the papers' D. */
  final double[] generator;

  final List<BatchKind> kinds = new ArrayList<>();

  /** The diagonal, and the other entries at which a batch may come. */
  final int[] arrivalEntries;

  /** The phase with the highest exit rate, and that rate. */
  final int fastestPhase;

  final double fastest;

  /** The phases with the fewest and the most sessions per second. */
  final int quietest;

  final int busiest;

  private double damping = Double.NaN;
  private double[] longRun = new double[0];

  /** The batches with one size law. */
  static final class BatchKind {
    final SizeLaw size;
    final double[] rates;

    /** The row sums of the rates. */
    final double[] totals;

    final double highestTotal;

    private BatchKind(SizeLaw size, double[] rates, int phases) {
      this.size = size;
      this.rates = rates;
      totals = new double[phases];
      for (int entry = 0; entry < rates.length; entry++) {
        totals[entry / phases] += rates[entry];
      }
      highestTotal = Arrays.stream(totals).max().orElseThrow();
    }

    /** The tilt at which the generating function of such a batch, thinned, becomes infinite. */
    double tiltLimit(double chance) {
      return Math.log1p((GeneratingFunctions.radius(size) - 1) / chance);
    }

    /** The largest size, or 0 where there is none. */
    int largest() {
      if (size instanceof SizeLaw.Table table) {
        return table.probabilities().size();
      }
      return size instanceof SizeLaw.Fixed fixed ? fixed.value() : 0;
    }
  }

  GroupArrivals(Bmap bmap, int[] group) {
    phases = group.length;
    generator = restrict(bmap.generator(), group);
    List<SizeLaw> sizes = new ArrayList<>();
    List<double[]> sums = new ArrayList<>();
    for (Batch batch : bmap.batches()) {
      double[] rates = restrict(batch.rates(), group);
      int known = sizes.indexOf(batch.size());
      if (known < 0) {
        sizes.add(batch.size());
        sums.add(rates);
      } else {
        double[] sum = sums.get(known);
        Arrays.setAll(sum, entry -> sum[entry] + rates[entry]);
      }
    }
    for (int index = 0; index < sizes.size(); index++) {
      kinds.add(new BatchKind(sizes.get(index), sums.get(index), phases));
    }
    kinds.removeIf(kind -> kind.highestTotal == 0);
    arrivalEntries =
        IntStream.range(0, phases * phases)
            .filter(
                entry ->
                    entry % (phases + 1) == 0
                        || kinds.stream().anyMatch(kind -> kind.rates[entry] > 0))
            .toArray();
    int soonest = 0;
    int fewest = 0;
    int max = 0;
    for (int phase = 1; phase < phases; phase++) {
      soonest = leaving(phase) > leaving(soonest) ? phase : soonest;
      fewest = sessionRate(phase) < sessionRate(fewest) ? phase : fewest;
      max = sessionRate(phase) > sessionRate(max) ? phase : max;
    }
    fastestPhase = soonest;
    fastest = leaving(soonest);
    quietest = fewest;
    busiest = max;
  }

  double sessionRate(int phase) {
    double rate = 0;
    for (BatchKind kind : kinds) {
      rate += kind.totals[phase] * kind.size.mean();
    }
    return rate;
  }

  /** The most others that a session has in its batch, on average over any one kind. */
  double otherBatchMembers() {
    return kinds.stream()
        .mapToDouble(kind -> kind.size.meanSquare() / kind.size.mean() - 1)
        .max()
        .orElse(0);
  }

  /**
   * At most 1; less where the phases go round in a cycle, so that they oscillate before they
   * settle.
   */
  double damping() {
    if (Double.isNaN(damping)) {
      var eigen = DecompositionFactory_DDRM.eig(phases, false, false);
      boolean found = eigen.decompose(DMatrixRMaj.wrap(phases, phases, generator.clone()));
      damping = found ? 1 : 1.0 / phases;
      for (int index = 0; found && index < phases; index++) {
        Complex_F64 value = eigen.getEigenvalue(index);
        if (value.imaginary != 0) {
          damping = Math.min(damping, Math.abs(value.real / value.imaginary) / 3);
        }
      }
      damping = Math.max(damping, 1.0 / phases);
    }
    return damping;
  }

  /** The phases' probabilities after many switches from an even start. They must switch. */
  double[] longRun() {
    if (longRun.length == 0) {
      double[] even = new double[phases];
      Arrays.fill(even, 1.0 / phases);
      Matrix rates = Matrices.immutable(DMatrixRMaj.wrap(phases, phases, generator));
      longRun = Matrices.times(even, Matrices.transitions(rates, 1e9 / fastest));
    }
    return longRun;
  }

  private double leaving(int phase) {
    return -generator[phase * (phases + 1)];
  }

  private static double[] restrict(Matrix matrix, int[] group) {
    double[] entries = new double[group.length * group.length];
    Arrays.setAll(
        entries, entry -> matrix.get(group[entry / group.length], group[entry % group.length]));
    return entries;
  }
}
