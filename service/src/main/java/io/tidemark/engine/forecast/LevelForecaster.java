package io.tidemark.engine.forecast;

import io.tidemark.api.solve.Basis;
import io.tidemark.engine.history.LevelSeries;
import io.tidemark.engine.history.LoadReadings;
import io.tidemark.engine.level.LevelModel;
import io.tidemark.engine.level.LoadDistribution;
import io.tidemark.engine.load.LoadSample;
import io.tidemark.engine.load.Outcome;
import io.tidemark.engine.load.PastLoad;
import io.tidemark.engine.overrun.LoadDynamics;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Forecasts a load from its own readings, as for a gauge, a link or a group. */
record LevelForecaster(StreamSettings settings, LevelModel model, LoadReadings readings, long now)
    implements LoadForecaster {
  /** The size of the load's steps is taken over a day, since it may be near 0 at night. */
  private static final List<Duration> OVER_A_DAY =
      Stream.of(1, 7, 13, 19).map(Duration::ofHours).toList();

  @Override
  public Function<List<Duration>, List<PointDistribution>> prepare(
      List<Duration> wanted, OptionalDouble capacity) {
    return leads -> {
      List<PointDistribution> distributions = new ArrayList<>(leads.size());
      for (LoadDistribution load : withoutEvents(leads)) {
        double factor = settings.eventFactor(now + leads.get(distributions.size()).toMillis());
        distributions.add(new Point(factor == 1 ? load : load.times(factor), isWhole()));
      }
      return distributions;
    };
  }

  /** During an event the readings are followed as well, less what the event was said to add. */
  List<LoadDistribution> withoutEvents(List<Duration> leads) {
    LevelSeries series = readings.series(time -> settings.inEvent(time) && !isUnderWay(time));
    return model.forecast(settings.inEvent(now) ? unscaled(series) : series, now, leads);
  }

  @Override
  public long step() {
    return readings.step();
  }

  @Override
  public LoadDynamics dynamics() {
    List<LoadDistribution> day = withoutEvents(OVER_A_DAY);
    double load = day.stream().mapToDouble(each -> each.quantile(0.5)).sum();
    return LoadDynamics.ofLevel(
        step ->
            load > 0
                ? day.stream().mapToDouble(each -> each.changeVariance(step)).sum() / load
                : 0);
  }

  @Override
  public boolean isWhole() {
    return model.isWhole();
  }

  @Override
  public List<Basis> bases() {
    return List.of(Basis.TIME);
  }

  @Override
  public long historyLength() {
    return now - readings.series(time -> false).start();
  }

  @Override
  public boolean awaits(long mark) {
    return isRead(mark) && readings.awaits(mark);
  }

  @Override
  public Optional<Outcome> outcome(long mark) {
    if (!isRead(mark) || Double.isNaN(readings.at(mark))) {
      return Optional.empty();
    }
    List<LoadSample> samples = new ArrayList<>();
    for (long time = Times.floor(mark - Times.MARK, step()) + step(); time < mark; time += step()) {
      double load = readings.at(time);
      if (!Double.isNaN(load)) {
        samples.add(new LoadSample(time, load, 0));
      }
    }
    samples.add(new LoadSample(mark, readings.at(mark), 0));
    return Optional.of(Outcome.counted(samples));
  }

  @Override
  public List<PastLoad> lastDay() {
    List<PastLoad> loads = new ArrayList<>();
    for (long mark = Times.ceiling(now - Times.DAY, Times.MARK); mark <= now; mark += Times.MARK) {
      double load = isRead(mark) ? readings.at(mark) : Double.NaN;
      if (!Double.isNaN(load)) {
        loads.add(new PastLoad(Times.instant(mark), load, true));
      }
    }
    return loads;
  }

  @Override
  public LongToDoubleFunction pastLoads(String stream) {
    return readings::at;
  }

  @Override
  public double calendarLoad(Duration lead, boolean withEvents) {
    return withoutEvents(List.of(lead)).get(0).usual()
        * (withEvents ? settings.eventFactor(now + lead.toMillis()) : 1);
  }

  @Override
  public double traffic(long from, long until) {
    return LongStream.iterate(from, mark -> mark < until, mark -> mark + Times.MARK)
        .mapToDouble(readings::at)
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  /** Where readings are further apart than the marks, each counts at one mark only. */
  private boolean isRead(long mark) {
    return Math.floorMod(mark, step()) < Times.MARK;
  }

  private boolean isUnderWay(long time) {
    return settings.events().stream().anyMatch(event -> event.covers(time) && event.covers(now));
  }

  private LevelSeries unscaled(LevelSeries series) {
    return LevelSeries.of(
        series.start(),
        series.step(),
        series.size(),
        time -> {
          double factor = settings.eventFactor(time);
          return factor > 0
              ? series.level((int) ((time - series.start()) / series.step())) / factor
              : Double.NaN;
        });
  }

  /** A level has no arrivals, so both bases give the figures of the time basis. */
  private record Point(LoadDistribution load, boolean whole) implements PointDistribution {
    @Override
    public double mean() {
      return load.mean();
    }

    @Override
    public double outage(double capacity, Basis basis) {
      return load.exceedance(capacity);
    }

    @Override
    public double capacity(double epsilon, Basis basis) {
      return load.capacity(epsilon);
    }

    @Override
    public double quantile(double risk) {
      // The model spreads a whole load around its number, and a solver over the unit below it.
      return load.quantile(risk) - (whole ? 0.5 : 0);
    }
  }
}
