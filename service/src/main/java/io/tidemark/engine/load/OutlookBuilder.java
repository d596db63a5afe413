package io.tidemark.engine.load;

import io.tidemark.api.fit.History;
import io.tidemark.api.fit.Model;
import io.tidemark.api.model.Cohort;
import io.tidemark.api.model.Cohort.Kind;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.Window;
import io.tidemark.api.solve.Forecaster;
import io.tidemark.api.solve.Outlook;
import io.tidemark.engine.history.LoadMeasurements.Measurement;
import io.tidemark.engine.history.SlotHistory;
import io.tidemark.engine.history.StreamKind;
import io.tidemark.engine.load.CohortBuilder.Source;
import io.tidemark.engine.settings.SolverKind;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What is known of a stream at the time of a forecast, and the outlook that follows from it: the
 * survivors of what was seen, and the model's projection of what wasn't. It is immutable.
 *
 * @param silent whether the records have stopped coming
 * @param measured the latest measurement of the sessions in progress, if it is recent
 */
public record OutlookBuilder(
    Model model, SlotHistory history, boolean silent, Optional<Measurement> measured) {

  public long now() {
    return history.now();
  }

  /**
   * The outlook from which a solver can answer for these leads, which ascend.
   *
   * <p>A buffer gets all recent arrivals, and other solvers the sessions that may be in progress.
   */
  public Outlook outlook(List<Duration> leads, OptionalLong capacity, Forecaster forecaster) {
    History seen = silent && history.reportedAtEnd() ? history.untilLastKnown() : history;
    // Sessions end, but a backlog keeps the trace of a rush however long ago it was.
    Projection projection =
        SolverKind.of(forecaster) == SolverKind.SESSIONS
            ? model.project(seen, Times.instant(now()), leads)
            : model.project(seen, Times.instant(now()), leads.get(leads.size() - 1).plusSeconds(1));
    long unseenFrom = now() + Math.round(projection.windows().get(0).start() * Times.SECOND);
    CohortBuilder cohorts = new CohortBuilder(model, history, now());
    if (SolverKind.of(forecaster) == SolverKind.BUFFER) {
      return new Outlook(
          projection,
          cohorts.everyArrivalInDetail(
              now() - forecaster.lookBack().orElseThrow().toMillis(), unseenFrom),
          capacity);
    }
    boolean tracked = history.kind() == StreamKind.TRACKED_SESSIONS;
    if (tracked && !silent) {
      List<Cohort> known = cohorts.unrecorded(now());
      known.addAll(cohorts.open(now()));
      return new Outlook(startingAt(0, projection), correctedByMeasurement(known), capacity);
    }
    if (measured.isPresent()) {
      Measurement measurement = measured.get();
      Source source = history.reportedAtEnd() ? Source.CALENDAR : Source.COUNTS;
      List<Cohort> known = cohorts.between(measurement.time(), unseenFrom, source);
      known.addAll(rescaled(cohorts.before(measurement.time(), source), measurement));
      return new Outlook(
          startingAt(Times.seconds(measurement.time() - now()), projection), known, capacity);
    }
    if (tracked) {
      List<Cohort> known = cohorts.unrecorded(unseenFrom);
      known.addAll(cohorts.open(unseenFrom));
      return new Outlook(projection, known, capacity);
    }
    return new Outlook(
        projection,
        history.reportedAtEnd() ? List.of() : cohorts.before(unseenFrom, Source.COUNTS),
        capacity);
  }

  /** The open sessions are newer than a measurement, so it counts only where they are far off. */
  private List<Cohort> correctedByMeasurement(List<Cohort> cohorts) {
    double load = CohortBuilder.load(cohorts);
    return measured
        .filter(it -> now() - it.time() <= history.grid().slot())
        .filter(it -> Math.abs((double) it.sessions() - load) > 1 + 3 * Math.sqrt(load))
        .map(it -> rescaled(cohorts, new Measurement(now(), it.sessions())))
        .orElse(cohorts);
  }

  /** Keeps the cohorts' ages, but makes them add up to what was measured. */
  private List<Cohort> rescaled(List<Cohort> cohorts, Measurement measurement) {
    double since = Times.seconds(now() - measurement.time());
    double expected =
        CohortBuilder.load(cohorts.stream().map(cohort -> younger(cohort, since)).toList());
    if (expected < 1e-6) {
      HoldingLaw holding = model.holdingAt(Times.instant(measurement.time()));
      Cohort unexplained =
          new Cohort(Kind.IN_PROGRESS, (double) measurement.sessions(), 0, holding.mean(), holding);
      return List.of(
          inProgress(
              younger(unexplained, -since), unexplained.sessions() * unexplained.survival(since)));
    }
    List<Cohort> rescaled = new ArrayList<>();
    double exact = 0;
    double placed = 0;
    for (Cohort cohort : cohorts) {
      exact += cohort.sessions() * cohort.survival(0) * (double) measurement.sessions() / expected;
      // Whole sessions, since each fraction would add variance that the measurement has removed.
      if (Math.rint(exact) > placed) {
        rescaled.add(inProgress(cohort, Math.rint(exact) - placed));
        placed = Math.rint(exact);
      }
    }
    return rescaled;
  }

  /**
   * Drops the part of a projection before so many seconds from now. The phases' probabilities are
   * kept as they are.
   */
  static Projection startingAt(double start, Projection projection) {
    List<Window> windows = projection.windows();
    if (windows.get(0).start() >= start) {
      return projection;
    }
    int next = 1;
    while (next < windows.size() && windows.get(next).start() <= start) {
      next++;
    }
    List<Window> kept = new ArrayList<>(windows.subList(next - 1, windows.size()));
    kept.set(0, new Window(start, kept.get(0).bmap(), kept.get(0).holding()));
    return new Projection(kept, projection.phases());
  }

  private static Cohort younger(Cohort cohort, double seconds) {
    return new Cohort(
        cohort.kind(),
        cohort.sessions(),
        Math.max(0, cohort.youngest() - seconds),
        Math.max(0, cohort.oldest() - seconds),
        cohort.holding());
  }

  private static Cohort inProgress(Cohort ages, double sessions) {
    return new Cohort(Kind.IN_PROGRESS, sessions, ages.youngest(), ages.oldest(), ages.holding());
  }

  /** The share of the load now that the model fills in, in a stream of starts and stops. */
  public double unrecordedShare() {
    if (history.kind() != StreamKind.TRACKED_SESSIONS || measured.isPresent()) {
      return 0;
    }
    double unrecorded =
        CohortBuilder.load(new CohortBuilder(model, history, now()).unrecorded(now()));
    return unrecorded < 1 ? 0 : unrecorded / (unrecorded + (double) history.census().sessions());
  }
}
