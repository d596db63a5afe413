package io.tidemark.infinite.live;

import java.util.Arrays;
import java.util.List;

/**
 * One part of the mixture that N is: the survivors, plus the new sessions of some phases. It has a
 * generating function for each basis. The arrival basis adds those ahead in the batch, and weighs
 * phases by their rates (Kim, Chae and Lee, theorem 3).
 */
final class MixtureComponent {
  /** Batches count as alike if their dispersions differ by no more than this share. */
  private static final double SAME_BATCHES = 0.03;

  final NewSessions newSessions;
  final SurvivingSessions survivors;

  /** Whether the arrival basis is worked out. If not, it repeats the time basis. */
  final boolean withBatches;

  private final double probability;
  private final double rate;

  /** The generating functions at some points are these values times exp(logScale). */
  static final class BasisValues {
    final double[] logScale;
    final ComplexVector time;
    final ComplexVector arrival;

    BasisValues(double[] logScale, ComplexVector time, ComplexVector arrival) {
      this.logScale = logScale;
      this.time = time;
      this.arrival = arrival;
    }
  }

  MixtureComponent(NewSessions newSessions, SurvivingSessions survivors, boolean withBatches) {
    this.newSessions = newSessions;
    this.survivors = survivors;
    double probabilities = 0;
    double rates = 0;
    for (PhaseAtLead phase : newSessions.phases()) {
      probabilities += phase.probability();
      rates += phase.probability() * phase.rate();
    }
    probability = probabilities;
    rate = rates;
    this.withBatches = withBatches && rate > 0;
  }

  double probability() {
    return probability;
  }

  /** Its share of the sessions that arrive per second at the lead. */
  double rate() {
    return rate;
  }

  double mean() {
    return survivors.mean() + newSessions.mean();
  }

  /** Of the number of sessions less an origin. */
  BasisValues at(EvaluationPoints points, double origin) {
    int count = points.size();
    ComplexVector shared = survivors.logTransform(points, origin);
    double[] logScale = shared.real.clone();
    Arrays.fill(shared.real, 0);
    shared.exponentiate();
    ComplexVector[] byPhase = newSessions.transform(points, logScale);
    ComplexVector time = new ComplexVector(count);
    for (ComplexVector value : byPhase) {
      time.add(1, value);
    }
    time.multiply(shared);
    if (!withBatches) {
      return new BasisValues(logScale, time, time);
    }
    ComplexVector arrival = new ComplexVector(count);
    ComplexVector batch = new ComplexVector(count);
    ComplexVector alike = new ComplexVector(count);
    List<PhaseAtLead> phases = newSessions.phases();
    double firstOdds = phases.get(0).odds();
    double weight = 0;
    double weightedOdds = 0;
    for (int index = 0; index < byPhase.length; index++) {
      PhaseAtLead phase = phases.get(index);
      alike.add(phase.rate() * probability / rate, byPhase[index]);
      weight += phase.probability() * phase.rate();
      weightedOdds += phase.probability() * phase.rate() * phase.odds();
      // Neighbouring phases with about the same batches share one logarithm.
      double nextOdds = index + 1 < byPhase.length ? phases.get(index + 1).odds() : Double.NaN;
      if (!(Math.abs(nextOdds - firstOdds) <= SAME_BATCHES * (1 + firstOdds))) {
        batch.clear();
        batch.addLogLaw(1, weight > 0 ? weightedOdds / weight : firstOdds, points.excess);
        arrival.addProduct(alike, batch);
        alike.clear();
        firstOdds = nextOdds;
        weight = 0;
        weightedOdds = 0;
      }
    }
    arrival.multiply(points.inverseExcess);
    arrival.multiply(shared);
    return new BasisValues(logScale, time, arrival);
  }
}
