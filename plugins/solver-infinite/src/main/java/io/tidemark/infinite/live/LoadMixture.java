package io.tidemark.infinite.live;

import io.tidemark.api.solve.Basis;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * N at one lead, as a mixture of simple parts. A part is a phase that is nearly normal, or some
 * other phases that a short Fourier series can tell.
 */
final class LoadMixture {
  /** Steady phases whose means lie within this many standard deviations share one series. */
  private static final double NEAR = 8;

  private final SurvivingSessions survivors;
  private final TailMixture time;
  private final TailMixture arrival;
  private double mean;
  private double rate;
  private boolean anyNewcomers;

  LoadMixture(SimpleProjection plan, SurvivingSessions survivors, double lead) {
    this.survivors = survivors;
    time = new TailMixture(Basis.TIME, plan.blocks.size());
    arrival = new TailMixture(Basis.ARRIVAL, plan.blocks.size());
    List<SurvivalSlice> slices = SurvivalSlice.before(plan, lead);
    int window = plan.windowAt(lead);
    CountCumulants seen = survivors.cumulants();
    List<FixedPhaseSessions> steady = new ArrayList<>();
    for (PhaseBlock block : plan.blocks) {
      if (block.switches()) {
        invert(new SwitchingPhaseSessions(plan, block, slices, lead, survivors.mean()));
      } else if (!expand(plan, block, slices, window, seen)) {
        steady.add(new FixedPhaseSessions(plan, block, slices, window));
      }
    }
    steady.sort(Comparator.comparingDouble(FixedPhaseSessions::mean));
    for (int first = 0; first < steady.size(); ) {
      FixedPhaseSessions group = steady.get(first++);
      while (first < steady.size() && alike(group, steady.get(first))) {
        group.absorb(steady.get(first++));
      }
      invert(group);
    }
  }

  double mean() {
    return mean;
  }

  /** Whether an arriving session sees anything else than the clock does. */
  boolean hasArrivals() {
    return rate > 0;
  }

  Tail tail(Basis basis) {
    boolean batches = basis == Basis.ARRIVAL && hasArrivals();
    return (batches ? arrival : time)
        .tail(
            batches ? rate : 1,
            anyNewcomers || batches ? Double.POSITIVE_INFINITY : survivors.max());
  }

  /** Adds a steady phase by its cumulants, unless they don't describe it well enough. */
  private boolean expand(
      SimpleProjection plan,
      PhaseBlock block,
      List<SurvivalSlice> slices,
      int window,
      CountCumulants seen) {
    int phase = block.phases[0];
    CountCumulants newcomers = CountCumulants.ofNewSessions(plan, phase, slices);
    CountCumulants all = seen.plus(newcomers);
    CornishFisher onTime = CornishFisher.of(all);
    CornishFisher onArrival =
        CornishFisher.of(all.plus(CountCumulants.aheadInBatch(plan.odds[window][phase])));
    if (onTime == null || onArrival == null) {
      return false;
    }
    double share = block.probability * plan.rates[window][phase];
    mean += block.probability * all.mean();
    rate += share;
    anyNewcomers |= newcomers.mean() > 0;
    time.add(block.probability, onTime);
    arrival.add(share, onArrival);
    return true;
  }

  private void invert(NewSessions newSessions) {
    MixtureComponent part = new MixtureComponent(newSessions, survivors, true);
    ComponentTails tails = new ComponentTails(part);
    mean += part.probability() * part.mean();
    rate += part.rate();
    anyNewcomers |= newSessions.mean() > 0;
    arrival.add(part.rate(), tails);
    if (batchesStandOut(newSessions)) {
      tails = new ComponentTails(new MixtureComponent(newSessions, survivors, false));
    }
    time.add(part.probability(), tails);
  }

  private boolean alike(FixedPhaseSessions group, FixedPhaseSessions next) {
    PhaseAtLead first = group.phases().get(0);
    PhaseAtLead other = next.phases().get(0);
    double deviation = Math.sqrt(1 + survivors.variance() + first.variance());
    return (first.hasFewBatches() && other.hasFewBatches())
        || other.mean() - first.mean() < NEAR * deviation;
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
