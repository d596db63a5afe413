package io.tidemark.infinite.live;

import io.tidemark.api.solve.Basis;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** N at one lead, as a mixture of parts that are each simple enough for a short Fourier series. */
final class LoadMixture {
  /** Steady phases whose means lie within this many standard deviations share one series. */
  private static final double NEAR = 8;

  private final SurvivingSessions survivors;
  private final List<WeightedComponent> time = new ArrayList<>();
  private final List<WeightedComponent> arrival = new ArrayList<>();
  private double mean;
  private double rate;
  private int phases;
  private boolean anyNewcomers;

  private record WeightedComponent(double weight, MixtureComponent part, ComponentTails tails) {}

  LoadMixture(SimpleProjection plan, SurvivingSessions survivors, double lead) {
    this.survivors = survivors;
    List<SurvivalSlice> slices = SurvivalSlice.before(plan, lead);
    List<FixedPhaseSessions> steady = new ArrayList<>();
    for (PhaseBlock block : plan.blocks) {
      if (block.switches()) {
        add(new SwitchingPhaseSessions(plan, block, slices, lead, survivors.mean()));
      } else {
        steady.add(new FixedPhaseSessions(plan, block, slices, plan.windowAt(lead)));
      }
    }
    steady.sort(Comparator.comparingDouble(FixedPhaseSessions::mean));
    for (int first = 0; first < steady.size(); ) {
      FixedPhaseSessions group = steady.get(first++);
      while (first < steady.size() && alike(group, steady.get(first))) {
        group.absorb(steady.get(first++));
      }
      add(group);
    }
  }

  double mean() {
    return mean;
  }

  /** Whether an arriving session sees anything else than the clock does. */
  boolean hasArrivals() {
    return rate > 0;
  }

  TailCurve curve(Basis basis) {
    boolean batches = basis == Basis.ARRIVAL && hasArrivals();
    WeightedComponent[] parts = (batches ? arrival : time).toArray(new WeightedComponent[0]);
    double scale = batches ? 1 / rate : 1;
    double[] landmarks = new double[2 * parts.length + phases];
    int count = 0;
    for (WeightedComponent each : parts) {
      landmarks[count++] = each.tails().lowest();
      landmarks[count++] = each.tails().highest() + 1;
      for (PhaseAtLead phase : each.part().newSessions.phases()) {
        landmarks[count++] = survivors.mean() + phase.mean();
      }
    }
    return TailCurve.of(
        level -> {
          double sum = 0;
          for (WeightedComponent each : parts) {
            sum += each.weight() * each.tails().at((double) level, basis);
          }
          return scale * sum;
        },
        landmarks,
        anyNewcomers || batches ? Double.POSITIVE_INFINITY : survivors.max());
  }

  private boolean alike(FixedPhaseSessions group, FixedPhaseSessions next) {
    PhaseAtLead first = group.phases().get(0);
    PhaseAtLead other = next.phases().get(0);
    double deviation = Math.sqrt(1 + survivors.variance() + first.variance());
    return (first.hasFewBatches() && other.hasFewBatches())
        || other.mean() - first.mean() < NEAR * deviation;
  }

  private void add(NewSessions newSessions) {
    MixtureComponent part = new MixtureComponent(newSessions, survivors, true);
    ComponentTails tails = new ComponentTails(part);
    mean += part.probability() * part.mean();
    rate += part.rate();
    phases += newSessions.phases().size();
    anyNewcomers |= newSessions.mean() > 0;
    arrival.add(new WeightedComponent(part.rate(), part, tails));
    if (batchesStandOut(newSessions)) {
      tails = new ComponentTails(new MixtureComponent(newSessions, survivors, false));
    }
    time.add(new WeightedComponent(part.probability(), part, tails));
  }

  /**
   * Whether an arriving batch dwarfs the variation of N, so that the bases need their own series.
   */
  private boolean batchesStandOut(NewSessions newSessions) {
    double ahead = 0;
    double present = 2;
    for (PhaseAtLead phase : newSessions.phases()) {
      double deviation = Math.sqrt(survivors.variance() + phase.variance());
      ahead = Math.max(ahead, phase.odds());
      present = Math.max(present, Math.max(1.5 * phase.largestOdds(), deviation / 2));
    }
    return ahead > present;
  }
}
