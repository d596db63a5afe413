package io.tidemark.finite.offered;

import io.tidemark.api.model.Cohort;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.Window;
import io.tidemark.finite.model.ProbabilityVectors;
import io.tidemark.numerics.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * The sessions that unlimited servers would hold at any lead of an outlook, phase by phase. Not
 * thread-safe.
 */
public final class OfferedLoad {
  private final List<Cohort> cohorts;
  private final List<Window> windows;
  private final int phases;
  private final IdentityHashMap<HoldingLaw, HoldingSlices> holdings = new IdentityHashMap<>();
  private final List<MomentEquations> flows = new ArrayList<>();

  /** At each window's start: the phases' probabilities, then the mean arrivals so far by phase. */
  private final List<double[]> counts = new ArrayList<>();

  private final Map<Double, List<LoadCumulants>> known = new HashMap<>();

  public OfferedLoad(Projection projection, List<Cohort> cohorts) {
    this.cohorts = cohorts;
    windows = projection.windows();
    phases = projection.phases().size();

    counts.add(Arrays.copyOf(Matrices.vector(projection.phases()), 2 * phases));
  }

  public List<Window> windows() {
    return windows;
  }

  public Window windowAt(double lead) {
    return windows.get(reach(lead));
  }

  /** Since the projection's start. */
  public double meanArrivals(double lead) {
    int window = reach(lead);
    return ProbabilityVectors.sum(countsAt(window, lead), phases, 2 * phases);
  }

  /** By phase. */
  public List<LoadCumulants> at(double lead) {
    return known.computeIfAbsent(lead, this::cumulants);
  }

  private List<LoadCumulants> cumulants(double lead) {
    int last = reach(lead);
    int first = 0;
    double old = 0;
    // So few sessions of the oldest windows last that they are a Poisson number, whatever the
    // phase.
    for (;
        first < last && lead - windows.get(first + 1).start() >= holding(first).oldAge;
        first++) {
      double arrivals =
          ProbabilityVectors.sum(counts.get(first + 1), phases, 2 * phases)
              - ProbabilityVectors.sum(counts.get(first), phases, 2 * phases);
      old +=
          Math.max(0, arrivals)
              * holding(first)
                  .meanSurvival(
                      lead - windows.get(first + 1).start(), lead - windows.get(first).start());
    }
    double[] moments = new double[(MomentEquations.MAX_ORDER + 1) * phases];
    System.arraycopy(counts.get(first), 0, moments, 0, phases);
    for (int window = first; window <= last; window++) {
      double youngest = window == last ? 0 : lead - windows.get(window + 1).start();
      moments = through(window, moments, lead - windows.get(window).start(), youngest);
    }
    LoadCumulants survivors = survivors(lead).plus(LoadCumulants.poisson(old));
    List<LoadCumulants> loads = new ArrayList<>();
    for (int at = 0; at < phases; at++) {
      loads.add(
          LoadCumulants.of(
                  moments[at],
                  moments[phases + at],
                  moments[2 * phases + at],
                  moments[3 * phases + at])
              .plus(survivors));
    }
    return loads;
  }

  /** Adds a window's sessions, from the oldest to the youngest at the lead. */
  private double[] through(int window, double[] before, double oldest, double youngest) {
    HoldingSlices law = holding(window);
    double[] moments = before;
    double older = oldest;
    for (int slice = law.sliceBelow(oldest); older > youngest; slice--) {
      double younger = Math.max(youngest, law.age(slice));
      moments =
          flows.get(window).advance(moments, older - younger, law.powers(slice, younger, older));
      older = younger;
    }
    return moments;
  }

  /** The holding law of a window, by its index. */
  public HoldingSlices holding(int window) {
    return holdings.computeIfAbsent(windows.get(window).requiredHolding(), HoldingSlices::new);
  }

  private LoadCumulants survivors(double lead) {
    LoadCumulants sum = LoadCumulants.NONE;
    for (Cohort cohort : cohorts) {
      double survival = cohort.survival(lead);
      double whole = Math.floor(cohort.sessions());
      sum =
          cohort.kind() == Cohort.Kind.EXPECTED
              ? sum.plus(LoadCumulants.poisson(cohort.sessions() * survival))
              : sum.plus(LoadCumulants.binomial(whole, survival))
                  .plus(LoadCumulants.binomial(1, (cohort.sessions() - whole) * survival));
    }
    return sum;
  }

  /** Prepares the windows up to a lead, and returns the one in force then. */
  private int reach(double lead) {
    for (int window = 0; ; window++) {
      if (window == flows.size()) {
        flows.add(new MomentEquations(windows.get(window).bmap()));
      }
      if (window + 1 == windows.size() || windows.get(window + 1).start() > lead) {
        return window;
      }
      if (window + 1 == counts.size()) {
        counts.add(countsAt(window, windows.get(window + 1).start()));
      }
    }
  }

  private double[] countsAt(int window, double time) {
    return flows.get(window).advance(counts.get(window), time - windows.get(window).start(), 1, 1);
  }
}
