package io.tidemark.finite.offered;

import io.tidemark.api.model.Batch;
import io.tidemark.api.model.Bmap;
import io.tidemark.api.model.Cohort;
import io.tidemark.api.model.Matrix;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.Window;
import io.tidemark.numerics.PhaseGroups;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The offered load of an outlook, with a ceiling for each group of phases that switch. Three
 * moments can't tell that the load never outgrows the busiest phase's. Not thread-safe.
 */
public final class OfferedDemand {
  private final OfferedLoad load;
  private final List<int[]> groups;
  private final List<Optional<OfferedLoad>> ceilings = new ArrayList<>();

  public OfferedDemand(Projection projection, List<Cohort> cohorts) {
    load = new OfferedLoad(projection, cohorts);
    PhaseGroups linked = new PhaseGroups(projection.phases().size());
    for (Window window : projection.windows()) {
      linked.link(window.bmap().d0());
      window.bmap().batches().forEach(batch -> linked.link(batch.rates()));
    }
    groups = linked.list();
    for (int[] group : groups) {
      ceilings.add(
          group.length == 1
              ? Optional.empty()
              : Optional.of(
                  new OfferedLoad(
                      new Projection(
                          projection.windows().stream()
                              .map(window -> busiest(window, group))
                              .toList(),
                          List.of(1.0)),
                      cohorts)));
    }
  }

  public OfferedLoad load() {
    return load;
  }

  /** The phases, split so that none switches to another group's. */
  public List<int[]> groups() {
    return groups;
  }

  /** For a group of several phases, by its index: one phase that is as busy as any of them. */
  public Optional<OfferedLoad> ceiling(int group) {
    return ceilings.get(group);
  }

  public OfferedOccupancy at(double lead) {
    List<LoadCumulants> loads = load.at(lead);
    List<Optional<LoadTail>> byPhase =
        new ArrayList<>(Collections.nCopies(loads.size(), Optional.empty()));
    for (int group = 0; group < groups.size(); group++) {
      Optional<LoadTail> ceiling =
          ceilings
              .get(group)
              .map(
                  busiest ->
                      new LoadTail(
                          busiest.at(lead).get(0),
                          BatchPosition.in(busiest.windowAt(lead).bmap(), 0)));
      for (int phase : groups.get(group)) {
        byPhase.set(phase, ceiling);
      }
    }
    return new OfferedOccupancy(loads, load.windowAt(lead).bmap(), byPhase);
  }

  /** One phase, with the group's highest rate of sessions in the group's largest batches. */
  private static Window busiest(Window window, int[] group) {
    Bmap bmap = window.bmap();
    double highestRate = 0;
    double mostAhead = -1;
    int burstiest = group[0];
    for (int phase : group) {
      List<BatchPosition> sessions = BatchPosition.in(bmap, phase);
      highestRate = Math.max(highestRate, BatchPosition.totalRate(sessions));
      if (!sessions.isEmpty() && BatchPosition.overallMean(sessions) > mostAhead) {
        mostAhead = BatchPosition.overallMean(sessions);
        burstiest = phase;
      }
    }
    double scale = highestRate > 0 ? highestRate / bmap.sessionRate(burstiest) : 0;
    List<Batch> batches = new ArrayList<>();
    double total = 0;
    for (Batch batch : bmap.batches()) {
      double rate = scale * batch.rates().rowSum(burstiest);
      if (rate > 0) {
        batches.add(new Batch(Matrix.diagonal(rate), batch.size()));
        total += rate;
      }
    }
    return new Window(window.start(), new Bmap(Matrix.diagonal(-total), batches), window.holding());
  }
}
