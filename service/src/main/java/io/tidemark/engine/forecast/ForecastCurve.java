package io.tidemark.engine.forecast;

import io.tidemark.api.solve.Basis;
import io.tidemark.engine.forecast.Forecast.Horizon;
import io.tidemark.engine.forecast.Forecast.Shortfall;
import io.tidemark.engine.forecast.ForecastPoint.Outage;
import io.tidemark.engine.forecast.ForecastPoint.Required;
import io.tidemark.engine.overrun.LoadDynamics;
import io.tidemark.engine.overrun.OverrunModel;
import io.tidemark.engine.overrun.TailQuantiles;
import io.tidemark.engine.settings.CapacityPlan;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;

/** One forecast in the making: the points solved so far, and the figures drawn from them. */
final class ForecastCurve {
  private static final double BAND = 0.05;
  private static final int MAX_HALVINGS = 5;

  private final ForecastContext context;
  private final StreamSettings settings;
  private final long issued;
  private final CapacityPlan plan;

  private final TreeMap<Long, ForecastPoint> points = new TreeMap<>();
  private final Map<Long, PointDistribution> distributions = new HashMap<>();

  /** Prepared for the points that were solved last, and so good for the times between them. */
  private Function<List<Duration>, List<PointDistribution>> solver;

  /** Starts a curve with its {@link ForecastTimes#near} points. */
  ForecastCurve(ForecastContext context, CapacityPlan plan) {
    this.context = context;
    this.plan = plan;
    settings = context.settings();
    issued = context.issued();
    Collection<Long> near = new ForecastTimes(settings, issued).near();
    solver = context.load().prepare(context.leads(near), plan.inPlace(issued));
    add(near);
  }

  /** Adds the points at these times, which ascend. */
  void solve(Collection<Long> times) {
    if (!times.isEmpty()) {
      solver = context.load().prepare(context.leads(times), plan.inPlace(issued));
      add(times);
    }
  }

  private void add(Collection<Long> times) {
    Iterator<PointDistribution> solved = solver.apply(context.leads(times)).iterator();
    for (Long time : times) {
      PointDistribution distribution = solved.next();
      distributions.put(time, distribution);
      points.put(time, point(time, distribution));
    }
  }

  /** Takes the points of an issued forecast, and judges them against this curve's capacity. */
  void rejudge(List<ForecastPoint> curve) {
    solve(
        curve.stream()
            .map(point -> point.at().toEpochMilli())
            .filter(time -> !points.containsKey(time))
            .toList());
    curve.forEach(
        point ->
            points.computeIfPresent(
                point.at().toEpochMilli(), (time, fresh) -> point.judgedAs(fresh)));
  }

  /** Adds the points of an earlier forecast that lie after a time. */
  void reuse(List<ForecastPoint> earlier, long after) {
    for (ForecastPoint point : earlier) {
      if (point.at().toEpochMilli() > after) {
        points.putIfAbsent(point.at().toEpochMilli(), point);
      }
    }
  }

  /** Finds each first shortfall up to a time to within about a minute, by halving. */
  void refineShortfalls(long until) {
    for (int epsilon = 0; epsilon < settings.epsilons().size(); epsilon++) {
      for (int halving = 0; halving < MAX_HALVINGS; halving++) {
        long tooLate =
            firstShortfall(epsilon, until).map(point -> point.at().toEpochMilli()).orElse(issued);
        long middle = tooLate == issued ? issued : middleBefore(tooLate);
        if (middle <= issued || points.containsKey(middle)) {
          break;
        }
        add(List.of(middle));
      }
    }
  }

  NavigableMap<Long, ForecastPoint> points() {
    return points;
  }

  /** For any time. One that wasn't solved yet adds no point. */
  PointDistribution distribution(long time) {
    return distributions.computeIfAbsent(
        time,
        unused ->
            context.load().forecast(context.leads(List.of(time)), plan.inPlace(issued)).get(0));
  }

  OverrunModel overrunModel(LoadDynamics dynamics) {
    NavigableMap<Long, TailQuantiles> tails = new TreeMap<>();
    points.forEach((time, point) -> tails.put(time, point.tail()));
    LoadForecaster load = context.load();
    return context.overruns().model(tails, dynamics, load.step(), load.isWhole());
  }

  Forecast forecast(OverrunModel overruns) {
    long end = issued + settings.longestHorizon().toMillis();
    List<Horizon> horizons = new ArrayList<>();
    PointMaxima highest = new PointMaxima(settings.epsilons().size());
    horizons.add(horizon(Duration.ZERO, issued - 1, highest));
    long done = issued;
    for (Duration lead : settings.horizons()) {
      horizons.add(horizon(lead, done, highest));
      done = issued + lead.toMillis();
    }
    List<Shortfall> shortfalls = new ArrayList<>();
    boolean judged = isJudged();
    for (int epsilon = 0; judged && epsilon < settings.epsilons().size(); epsilon++) {
      shortfalls.add(new Shortfall(settings.epsilons().get(epsilon), firstShortfall(epsilon, end)));
    }
    return new Forecast(
        Times.instant(issued),
        plan.inPlace(issued),
        context.load().bases(),
        List.copyOf(points.headMap(end, true).values()),
        horizons,
        OverrunFigures.of(settings, points, overruns, plan),
        points.headMap(issued + settings.leadTime().toMillis(), true).values().stream()
            .mapToDouble(point -> point.required().get(0).both())
            .max()
            .orElseThrow(),
        shortfalls);
  }

  private boolean isJudged() {
    return plan.inPlace(issued).isPresent()
        || plan.schedule()
            .edges(issued, issued + settings.longestHorizon().toMillis())
            .findAny()
            .isPresent();
  }

  private ForecastPoint point(long time, PointDistribution distribution) {
    List<Required> required = new ArrayList<>();
    boolean arrivals = context.load().bases().contains(Basis.ARRIVAL);
    for (double epsilon : settings.epsilons()) {
      double onTime = distribution.capacity(epsilon, Basis.TIME);
      required.add(
          new Required(
              epsilon, onTime, arrivals ? distribution.capacity(epsilon, Basis.ARRIVAL) : onTime));
    }
    OptionalDouble judgedAgainst = time == issued ? plan.at(time) : plan.around(time);
    Optional<Outage> outage = Optional.empty();
    if (judgedAgainst.isPresent()) {
      double capacity = judgedAgainst.getAsDouble();
      outage =
          Optional.of(
              new Outage(
                  capacity,
                  distribution.outage(capacity, Basis.TIME),
                  distribution.outage(capacity, Basis.ARRIVAL)));
    }
    PointDistribution offered = distribution.offered();
    int reserve = distribution.reserve();
    return new ForecastPoint(
        Times.instant(time),
        distribution.mean(),
        offered.capacity(1 - BAND, Basis.TIME),
        offered.capacity(BAND, Basis.TIME),
        required,
        outage,
        TailQuantiles.of(offered.mean(), risk -> offered.quantile(risk) + reserve),
        distribution.meanWaiting(),
        distribution.meanArrivals(),
        distribution.meanCompletions());
  }

  /** Takes the maxima of the points up to an earlier time, and adds the further ones. */
  private Horizon horizon(Duration lead, long after, PointMaxima highest) {
    points.subMap(after, false, issued + lead.toMillis(), true).values().forEach(highest::add);
    ForecastPoint last =
        Objects.requireNonNull(points.floorEntry(issued + lead.toMillis())).getValue();
    PointDistribution offered = distribution(issued + lead.toMillis()).offered();
    List<Double> demand = new ArrayList<>();
    settings.epsilons().forEach(epsilon -> demand.add(offered.capacity(epsilon, Basis.TIME)));
    return new Horizon(
        lead,
        last,
        highest.recommended(),
        last.outage().map(own -> highest.outage(own.capacity())),
        demand);
  }

  private Optional<ForecastPoint> firstShortfall(int epsilon, long until) {
    for (ForecastPoint point : points.headMap(until, true).values()) {
      if (point.outage().isPresent()
          && point.required().get(epsilon).both() > point.outage().get().capacity()) {
        return Optional.of(point);
      }
    }
    return Optional.empty();
  }

  /**
   * The whole minute about halfway from the point before, or that point if there is none between.
   */
  private long middleBefore(long time) {
    long before = Objects.requireNonNull(points.lowerKey(time));
    return Math.max(before, Times.floor((before + time) / 2, Times.MINUTE));
  }
}
