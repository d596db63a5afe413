package io.tidemark.infinite.exact;

import io.tidemark.numerics.GeneratingFunctions;
import io.tidemark.numerics.Matrices;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;

/**
 * The generating function of a count, given that the phase lies in one closed group. At an
 * arrival's epoch the phases are weighted by their rates, and the weights aren't scaled to add up
 * to 1.
 */
final class CountTransform {
  final CutOff cutOff;
  final double mean;

  /** The variance less the mean. */
  final double excessVariance;

  final GroupArrivals present;
  final List<TimePanel> panels;
  private final Optional<PanelTree> past;
  private final IndependentSessions independent;

  /** The probabilities of the phases at the cut-off, and at the moment itself. */
  private final double[] initial;

  private final double[] latest;
  private final Map<Double, PhaseValues> onRealAxis = new HashMap<>();

  /** By phase at the moment, each as its real and its imaginary part, times exp(logScale). */
  static final class PhaseValues {
    final double[] byPhase;
    final double logScale;

    private PhaseValues(double[] byPhase, double logScale) {
      this.byPhase = byPhase;
      this.logScale = logScale;
    }
  }

  /**
   * Prepares the equation.
   *
   * @param horizon the age at which the system was empty, or infinity
   * @param phasesAt the probabilities of the group's phases at an age
   */
  CountTransform(
      PeriodWindows cycle,
      CutOff cutOff,
      double horizon,
      DoubleFunction<double[]> phasesAt,
      IndependentSessions others,
      PrecisionBudget effort) {
    this.cutOff = cutOff;
    present = cycle.present;
    PanelBuilder history = new PanelBuilder(cycle, horizon, effort);
    past = history.between(0, cutOff.age());
    panels = past.stream().flatMap(PanelTree::panels).toList();
    initial = phasesAt.apply(cutOff.age());
    independent =
        others.plusPoisson(
            new LoadBeforeCutOff(cycle, history, phasesAt, effort).between(cutOff.age(), horizon));
    Optional<MomentPropagator> moments = past.map(stretch -> MomentPropagator.of(stretch, effort));
    mean = independent.mean() + moments.map(known -> known.mean(initial)).orElse(0.0);
    excessVariance =
        independent.excessVariance()
            + moments.map(known -> known.excessVariance(initial)).orElse(0.0);
    latest = moments.map(known -> known.phasesAfter(initial)).orElse(initial);
  }

  /** The value at z = 1: the rate of the epoch's events, or 1 for a given time. */
  double mass(ObservationEpoch epoch) {
    double[] byPhase = new double[2 * latest.length];
    for (int phase = 0; phase < latest.length; phase++) {
      byPhase[2 * phase] = latest[phase];
    }
    return epoch == ObservationEpoch.TIME
        ? 1
        : atEpoch(epoch, byPhase, new FrequencyBand(0, 0), 0)[0];
  }

  /** The tilt from which on it is infinite. */
  double tiltLimit(ObservationEpoch epoch) {
    double limit = Double.POSITIVE_INFINITY;
    for (TimePanel panel : panels) {
      for (GroupArrivals.BatchKind kind : panel.arrivals.kinds) {
        limit = Math.min(limit, kind.tiltLimit(panel.highestChance()));
      }
    }
    for (GroupArrivals.BatchKind kind : present.kinds) {
      limit = epoch == ObservationEpoch.ARRIVAL ? Math.min(limit, kind.tiltLimit(1)) : limit;
    }
    return limit;
  }

  PhaseValues[] at(FrequencyBand band, PropagatorSolver propagation, double tolerance) {
    int phases = initial.length;
    Optional<Propagators> solved = past.map(stretch -> propagation.solve(stretch, band, tolerance));
    PhaseValues[] values = new PhaseValues[band.size()];
    for (int point = 0; point < values.length; point++) {
      double[] row = new double[2 * phases];
      for (int from = 0; from < phases; from++) {
        if (solved.isEmpty()) {
          row[2 * from] = initial[from];
        } else {
          for (int at = 0; at < row.length; at++) {
            row[at] += initial[from] * solved.get().matrices[point][from * row.length + at];
          }
        }
      }
      double[] logarithm = independent.logTransform(band, point);
      Propagators.turn(row, Math.cos(logarithm[1]), Math.sin(logarithm[1]));
      values[point] =
          new PhaseValues(row, logarithm[0] + solved.map(all -> all.logScale).orElse(0.0));
    }
    return values;
  }

  /** Roughly its logarithm at z = exp(tilt); infinite where that overflows. */
  double cumulant(ObservationEpoch epoch, double tilt) {
    FrequencyBand point = new FrequencyBand(tilt, 0);
    PhaseValues values = onRealAxis.computeIfAbsent(tilt, key -> magnitudes(point));
    double cumulant = values.logScale + Math.log(atEpoch(epoch, values.byPhase, point, 0)[0]);
    return Double.isFinite(cumulant) ? cumulant : Double.POSITIVE_INFINITY;
  }

  /** Roughly a bound on the logarithm of its modulus, at a given time. */
  double logBound(double tilt, double angle) {
    PhaseValues values = magnitudes(new FrequencyBand(tilt, angle));
    return values.logScale + Math.log(Arrays.stream(values.byPhase).sum());
  }

  /** Sums over the phases: as they are, or by Kim, Chae and Lee's theorem 2 or 3. */
  double[] atEpoch(ObservationEpoch epoch, double[] byPhase, FrequencyBand band, int point) {
    double[] sum = new double[2];
    if (epoch == ObservationEpoch.TIME) {
      for (int at = 0; at < byPhase.length; at++) {
        sum[at & 1] += byPhase[at];
      }
      return sum;
    }
    double x = band.real[point];
    double y = band.imaginary[point];
    double square = x * x + y * y;
    for (GroupArrivals.BatchKind kind : present.kinds) {
      double[] ahead = {epoch == ObservationEpoch.BATCH ? 1 : kind.size.mean(), 0};
      if (epoch == ObservationEpoch.ARRIVAL && square > 0) {
        GeneratingFunctions.excess(kind.size, x, y, ahead);
        Propagators.turn(ahead, x / square, -y / square);
      }
      for (int phase = 0; phase < kind.totals.length; phase++) {
        double real = kind.totals[phase] * byPhase[2 * phase];
        double imaginary = kind.totals[phase] * byPhase[2 * phase + 1];
        sum[0] += real * ahead[0] - imaginary * ahead[1];
        sum[1] += real * ahead[1] + imaginary * ahead[0];
      }
    }
    return sum;
  }

  private PhaseValues magnitudes(FrequencyBand point) {
    Optional<PropagatorBound> bound = past.map(stretch -> PropagatorBound.of(stretch, point));
    double[] moduli = bound.map(known -> Matrices.times(initial, known.matrix())).orElse(initial);
    double[] byPhase = new double[2 * moduli.length];
    for (int phase = 0; phase < moduli.length; phase++) {
      byPhase[2 * phase] = moduli[phase];
    }
    return new PhaseValues(
        byPhase,
        independent.logTransform(point, 0)[0] + bound.map(PropagatorBound::logScale).orElse(0.0));
  }
}
