package io.tidemark.finite.grid;

import io.tidemark.finite.model.ProbabilityVectors;
import io.tidemark.finite.offered.LoadCumulants;
import java.util.ArrayList;
import java.util.List;

/**
 * The last few holding times before a lead, cut into steps. Steps are short where the offered load
 * moves, and longer the longer ago. They are the same for any number of servers.
 */
final class RecentPast {
  /** Ages at which a step begins, in units of the time in which the load forgets. */
  private static final double[] AGES = {0.3, 0.9, 2, 3.8, 6.5};

  /** How far the load may move in a step, in its standard deviations at the lead. */
  private static final double MAX_MOVE = 0.3;

  private static final int MAX_STEPS = 24;

  private static final double MAX_CEILING_EXCESS = 1.25;

  /** A stretch between two times at which the offered load is known. */
  record LoadInterval(double from, List<LoadCumulants> before, List<TimeStep> steps) {}

  final GroupTraffic traffic;
  final double lead;
  final GroupWindow lastWindow;
  final List<LoadCumulants> atLead;

  /** The phases' probabilities at the lead, given the group. */
  final double[] shares;

  /** About the time in which the offered load forgets its past. */
  final double relaxation;

  /** Oldest first. */
  final List<LoadInterval> intervals = new ArrayList<>();

  RecentPast(GroupTraffic traffic, double lead) {
    this.traffic = traffic;
    this.lead = lead;
    lastWindow = traffic.window(traffic.indexBefore(lead));
    atLead = traffic.loads(lead);
    shares =
        ProbabilityVectors.normalised(
            atLead.stream().mapToDouble(LoadCumulants::probability).toArray());
    relaxation =
        lastWindow.holding() * Math.min(4, Math.max(1, (1 + lastWindow.variability()) / 2));
    double to = lead;
    for (int age = 0; age < AGES.length && to > 0; ) {
      double wanted = Math.max(0, lead - AGES[age] * relaxation);
      double edge = edgeBefore(to);
      // A window's edge takes the place of an age near it, since other leads share the load there.
      double margin = 0.2 * AGES[age] * relaxation;
      double from = edge > wanted - margin ? edge : wanted;
      age += from < wanted + margin ? 1 : 0;
      if (from < to) {
        prepend(from, to);
        to = from;
      }
    }
  }

  double start() {
    return intervals.isEmpty() ? lead : intervals.get(0).from();
  }

  /** The start of a window before a time, passing over windows too short to matter at their age. */
  double edgeBefore(double time) {
    double shortest = Math.min(relaxation / 4, 0.15 * (lead - time));
    return Math.max(0, traffic.start(traffic.indexBefore(time - shortest)));
  }

  private void prepend(double from, double to) {
    GroupWindow window = traffic.between(from, to);
    List<LoadCumulants> before = traffic.loads(from);
    List<LoadCumulants> after = traffic.loads(to);
    double move = move(before, after) * Math.exp((to - lead) / (2 * relaxation));
    boolean markovian = traffic.isMarkovian(window);
    // A projection draws a straight line from one known load to the next.
    if (!markovian
        && move > MAX_MOVE
        && to - from > Math.min(lead, lastWindow.holding()) / 7 + (lead - to) / 3) {
      prepend((from + to) / 2, to);
      prepend(from, (from + to) / 2);
      return;
    }
    List<DepartureRate> lines = new ArrayList<>();
    for (int phase = 0; phase < shares.length; phase++) {
      lines.add(
          markovian
              ? DepartureRate.exponential(window.holding(), 0)
              : DepartureRate.projected(window, phase, before, after, to - from));
    }
    if (!markovian) {
      traffic.ceiling.ifPresent(ceiling -> bendBusiest(lines, window, ceiling, from, to));
    }
    int count = (int) Math.max(1, Math.min(MAX_STEPS, Math.ceil(move / MAX_MOVE)));
    List<TimeStep> steps = new ArrayList<>();
    for (int step = 0; step < count; step++) {
      double part = (step + 0.5) / count;
      List<DepartureRate> departures = new ArrayList<>();
      for (int phase = 0; phase < shares.length; phase++) {
        departures.add(
            lines
                .get(phase)
                .around((1 - part) * before.get(phase).mean() + part * after.get(phase).mean()));
      }
      steps.add(new TimeStep((to - from) / count, window, departures));
    }
    intervals.add(0, new LoadInterval(from, before, steps));
  }

  private void bendBusiest(
      List<DepartureRate> lines, GroupWindow window, GroupTraffic ceiling, double from, double to) {
    int phase = window.busiest();
    DepartureRate line = lines.get(phase);
    GroupWindow highest = ceiling.between(from, to);
    // A ceiling that has one phase's rate and another's batches says little about either.
    PhaseArrivals own = window.phases().get(phase);
    PhaseArrivals top = highest.phases().get(0);
    if (line.deviation() > 0 && top.varianceRate() < MAX_CEILING_EXCESS * own.varianceRate()) {
      lines.set(
          phase,
          line.with(
              DepartureBend.of(
                  line,
                  halfway(traffic, phase, from, to),
                  DepartureRate.projected(
                      highest, 0, ceiling.loads(from), ceiling.loads(to), to - from),
                  halfway(ceiling, 0, from, to))));
    }
  }

  private static LoadCumulants halfway(GroupTraffic traffic, int phase, double from, double to) {
    LoadCumulants first = traffic.loads(from).get(phase);
    LoadCumulants last = traffic.loads(to).get(phase);
    return new LoadCumulants(
        1,
        (first.mean() + last.mean()) / 2,
        (first.variance() + last.variance()) / 2,
        (first.thirdCumulant() + last.thirdCumulant()) / 2);
  }

  private double move(List<LoadCumulants> before, List<LoadCumulants> after) {
    double largest = 0;
    for (int phase = 0; phase < shares.length; phase++) {
      LoadCumulants first = before.get(phase);
      LoadCumulants last = after.get(phase);
      if (shares[phase] > 1e-5 && first.probability() > 0) {
        double variance = 0.25 + atLead.get(phase).variance();
        // Switching spreads the load, but its upper edge stays as sharp as the noise.
        double noise =
            shares.length == 1
                ? variance
                : 0.25
                    + atLead.get(phase).mean() * (1 + lastWindow.phases().get(phase).meanAhead());
        largest =
            Math.max(
                largest,
                Math.abs(last.mean() - first.mean()) / Math.sqrt(Math.min(variance, noise))
                    + Math.abs(last.variance() - first.variance()) / variance);
      }
    }
    return largest;
  }
}
