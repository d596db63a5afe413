package io.tidemark.fit;

import io.tidemark.api.fit.History;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.Window;
import io.tidemark.fit.bursts.BurstParameters;
import io.tidemark.fit.bursts.Bursts;
import io.tidemark.fit.drift.BaselineStatistics;
import io.tidemark.fit.drift.Drift;
import io.tidemark.fit.drift.DriftFeatures;
import io.tidemark.fit.drift.LevelShifts;
import io.tidemark.fit.drift.RecentTraffic;
import io.tidemark.fit.drift.SustainedLevel;
import io.tidemark.fit.math.BmapBuilder;
import io.tidemark.fit.series.CountSeries;
import io.tidemark.fit.series.ExpectedArrivals;
import io.tidemark.fit.series.LocalClock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.LongUnaryOperator;

/** Makes one projection: reads the latest history, then lays out the windows that follow it. */
final class Projector {
  /** Windows are short this near to now, and half as near to the end, where answers matter most. */
  private static final long DETAIL = 3600;

  /** Even far from any answer, a window follows the day's course this closely. */
  private static final long MAX_WINDOW = 3 * 3600;

  /** A new rise by more than this factor is likelier an incident than the new normal. */
  private static final double MAX_LASTING_RISE = 2.2;

  /** Bursts lose all their probability once traffic is this factor beyond their phases. */
  private static final double MAX_BURST_MISFIT = 1.2;

  private final BmapModel model;
  private final LocalClock clock;
  private final CountSeries slots;
  private final DriftFeatures origin;
  private final LevelShifts rises;
  private final SustainedLevel sustained;
  private final ExpectedArrivals usual;
  private final ExpectedArrivals usualOfBursts;
  private final double burstShare;
  private final double lastingRise;
  private final boolean reportedAtEnd;
  private final long now;
  private final long known;

  Projector(BmapModel model, History history, Instant now) {
    this.model = model;
    this.clock = new LocalClock(model.settings());
    this.now = now.getEpochSecond();
    this.reportedAtEnd = history.reportedAtEnd();
    this.slots = CountSeries.of(history, DriftFeatures.REACH);
    if (reportedAtEnd) {
      slots.allowForUnreported(
          history.end().getEpochSecond(),
          model.holding().reach(),
          time -> model.holdingAt(clock, time));
    }
    this.known = slots.end();
    BaselineStatistics baseline = model.drift().baseline();
    this.usual = model.trend().applyTo(model.profile().on(clock));
    this.usualOfBursts = model.trend().applyTo(model.bursts().profile().on(clock));
    RecentTraffic traffic =
        new RecentTraffic(
            slots.withoutLoneSpikes(baseline.wildCount(slots.step())), clock, usual, baseline);
    this.origin = new DriftFeatures(traffic, traffic.steps().size());
    this.rises = model.shifts().detect(traffic);
    this.sustained = SustainedLevel.of(slots, usual, baseline.dispersion());
    // A rise beyond all precedent is what the bursts' phases can't account for.
    this.burstShare =
        model.burstShare() == 0 ? 0 : model.burstShare() * (1 - rises.certainty()) * fitOfBursts();
    // A quiet day that is as busy as the others says nothing of tomorrow.
    this.lastingRise =
        rises.certainty() > 0
            ? Math.min(
                MAX_LASTING_RISE,
                Math.exp(rises.level(0, 0)) * model.profile().shareOfBusiest(clock, known))
            : 0;
  }

  Projection project(Duration horizon) {
    return project(now + Math.max(1, horizon.toSeconds()), time -> time);
  }

  Projection project(List<Duration> leads) {
    long[] times = leads.stream().mapToLong(lead -> now + lead.toSeconds()).toArray();
    // One who arrives at the last time belongs to the window that starts there.
    return project(
        times[times.length - 1] + 1,
        time -> {
          int found = Arrays.binarySearch(times, time);
          return times[found >= 0 ? found : -found - 1];
        });
  }

  /** Takes what gives, for any time before the end, the next at which an answer is wanted. */
  private Projection project(long end, LongUnaryOperator nextAnswer) {
    long earliest = now - model.holding().reach();
    long start = Math.min(now, reportedAtEnd ? earliest : Math.max(earliest, known));
    List<Double> phases = phases(start);
    List<Window> windows = new ArrayList<>();
    for (long from = start; from < end; ) {
      long to = nextEdge(from, nextAnswer.applyAsLong(from), end);
      windows.add(window(from, to, phases.size()));
      from = to;
    }
    return new Projection(windows, phases);
  }

  /** From 1 while some phase of the bursts is near the last quarter of an hour, down to 0. */
  private double fitOfBursts() {
    BurstParameters regime = model.bursts().regimeAt(clock, known - 1);
    DoubleSummaryStatistics levels = Arrays.stream(regime.levels()).summaryStatistics();

    double misfit =
        SustainedLevel.of(slots, usualOfBursts, model.drift().baseline().dispersion())
            .distanceFrom(Math.log(levels.getMin()), Math.log(levels.getMax()));
    return Math.max(0, 1 - misfit / Math.log(MAX_BURST_MISFIT));
  }

  private long nextEdge(long from, long answer, long end) {
    long cell = clock.cellSeconds();
    if (Math.abs(from - now) < DETAIL) {
      return from + cell - clock.secondOfDay(from) % cell;
    }
    long window = clock.nextWindow(from);
    if (from < now) {
      // The further back, the fewer sessions are left and the less their exact start matters.
      return Math.min(now - DETAIL + cell, Math.max(window, from + (now - from) / 4));
    }
    // The same holds for the time before an answer.
    long coarse = from + Math.min(MAX_WINDOW, (answer - from) / 2);
    if (coarse > window) {
      return Math.max(window, clock.nextWindow(coarse - clock.windowSeconds()));
    }
    long detailed = Math.max(from + 2 * cell - clock.secondOfDay(from) % cell, end - DETAIL / 2);
    return Math.min(window, detailed);
  }

  private List<Double> phases(long start) {
    List<Double> phases = new ArrayList<>();
    if (burstShare > 0) {
      Bursts bursts = model.bursts();
      double[] filtered =
          start == known
              ? bursts.filter(slots, clock, usualOfBursts)
              : bursts.sharesAt(clock, start);
      Arrays.stream(filtered).forEach(chance -> phases.add(burstShare * chance));
    }
    if (burstShare < 1) {
      Drift.PROBABILITIES.forEach(chance -> phases.add((1 - burstShare) * chance));
    }
    return phases;
  }

  private Window window(long from, long to, int phases) {
    long middle = from + (to - from) / 2;
    double lead = (double) Math.max(0, middle - known);
    HoldingLaw holding = model.holdingAt(clock, middle);
    BmapBuilder bmap = new BmapBuilder(phases);
    if (burstShare > 0) {
      Bursts bursts = model.bursts();
      bursts.addTo(
          bmap,
          bursts.regimeAt(clock, middle),
          usualOfBursts.between(from, to) / (double) (to - from));
    }
    if (burstShare < 1) {
      double rate = usual.between(from, to) / (double) (to - from);
      double meanHolding = model.holding().meanHolding();
      // What is reported at its end is old news, by about half a session.
      double staleness = reportedAtEnd ? meanHolding / 2 : 0;
      Drift.Estimate estimate = model.drift().estimate(origin, middle, rate, lead + staleness);
      double predicted = rises.level(estimate.level(), lead);
      double level = sustained.correct(predicted, lead);
      // A fault upstream looks like a drop, and its traffic may come back at any moment.
      double cautious =
          level < predicted ? Math.max(lastingRise, Math.exp(predicted)) : lastingRise;
      model.drift().addTo(bmap, estimate, rate * Math.exp(level), rate * cautious, meanHolding);
    }
    return new Window((double) (from - now), bmap.build(), holding);
  }
}
