package io.tidemark.engine.forecast;

import io.tidemark.api.fit.Model;
import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Forecaster;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.api.solve.Outlook;
import io.tidemark.engine.calibration.CalibrationFactors;
import io.tidemark.engine.history.SlotHistory;
import io.tidemark.engine.load.EventModel;
import io.tidemark.engine.load.LoadDraw;
import io.tidemark.engine.load.ObservedLoad;
import io.tidemark.engine.load.Outcome;
import io.tidemark.engine.load.PastLoad;
import io.tidemark.engine.overrun.LoadDynamics;
import io.tidemark.engine.settings.SolverKind;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;

/** Forecasts the load that a model of arrivals and a solver give. */
record ArrivalForecaster(ObservedLoad observed, Forecaster forecaster, CalibrationFactors factors)
    implements LoadForecaster {
  private static final int RECENT_SLOTS = 60;

  @Override
  public long now() {
    return observed.outlooks().now();
  }

  @Override
  public Function<List<Duration>, List<PointDistribution>> prepare(
      List<Duration> wanted, OptionalDouble capacity) {
    OptionalLong servers = capacity.stream().mapToLong(amount -> (long) amount).findAny();
    Outlook outlook = observed.outlooks().outlook(wanted, servers, forecaster);
    return leads -> {
      // The calibration needs the present load, whatever the leads.
      List<Duration> asked = new ArrayList<>(leads);
      if (leads.isEmpty() || !leads.get(0).isZero()) {
        asked.add(0, Duration.ZERO);
      }
      List<Occupancy> answers = forecaster.forecast(outlook, asked);
      double present = answers.get(0).offered().mean();
      List<PointDistribution> distributions = new ArrayList<>(leads.size());
      for (int index = asked.size() - leads.size(); index < asked.size(); index++) {
        Occupancy raw = answers.get(index);
        distributions.add(
            new SolverDistribution(raw, factors.apply(raw, now(), present, asked.get(index))));
      }
      return distributions;
    };
  }

  @Override
  public long step() {
    long slot = history().grid().slot();
    return isBuffer() ? slot : Math.max(slot, Times.MINUTE);
  }

  @Override
  public LoadDynamics dynamics() {
    return isBuffer()
        ? LoadDynamics.ofBacklog(recentArrivalsPerSlot(), step())
        : LoadDynamics.ofSessions(observed.outlooks().model().holdingAt(Times.instant(now())));
  }

  @Override
  public boolean isWhole() {
    return true;
  }

  @Override
  public List<Basis> bases() {
    return List.of(Basis.TIME, Basis.ARRIVAL);
  }

  @Override
  public long historyLength() {
    return now() - history().startTime();
  }

  @Override
  public boolean awaits(long mark) {
    return observed.awaits(mark);
  }

  @Override
  public Optional<Outcome> outcome(long mark) {
    return observed.outcome(mark, forecaster);
  }

  @Override
  public List<PastLoad> lastDay() {
    return observed.lastDay(forecaster);
  }

  @Override
  public LongToDoubleFunction pastLoads(String stream) {
    double holding = observed.outlooks().model().holdingAt(Times.instant(now())).mean();
    LoadDraw draw = new LoadDraw(stream, (long) (holding * Times.SECOND));
    return mark ->
        isBuffer()
            ? outcome(mark).map(backlog -> backlog.load().mean()).orElse(Double.NaN)
            : observed.sampleAt(mark).map(draw::of).orElse(Double.NaN);
  }

  @Override
  public double calendarLoad(Duration lead, boolean withEvents) {
    Model model = observed.outlooks().model();
    // A backlog has no usual level apart from its bursts.
    return isBuffer()
        ? 0
        : observed.calendarLoad(
            !withEvents && model instanceof EventModel announced ? announced.ordinary() : model,
            now() + lead.toMillis());
  }

  @Override
  public double traffic(long from, long until) {
    return LongStream.rangeClosed(history().grid().index(from), history().grid().index(until - 1))
        .mapToDouble(history()::inSlot)
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  private boolean isBuffer() {
    return SolverKind.of(forecaster) == SolverKind.BUFFER;
  }

  private double recentArrivalsPerSlot() {
    double recent = traffic(now() - RECENT_SLOTS * history().grid().slot(), now());
    return Double.isNaN(recent) ? 0 : recent;
  }

  private SlotHistory history() {
    return observed.outlooks().history();
  }
}
