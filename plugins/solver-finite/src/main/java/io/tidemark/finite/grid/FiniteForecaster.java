package io.tidemark.finite.grid;

import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Forecaster;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.api.solve.Outlook;
import io.tidemark.api.solve.Servers;
import io.tidemark.finite.model.OperationBudget;
import io.tidemark.finite.model.WaitingRoom;
import io.tidemark.finite.offered.OfferedDemand;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The live form of the three solvers.
 *
 * <p>A capacity at or above the provisioned one is taken to hold from now on, so that it must work
 * off what an earlier overload leaves. Any other is taken to hold for the last few holding times
 * before the lead, as in a schedule that has enough at other hours.
 *
 * @param waitAbove if present, outage is the chance of being refused or waiting longer than this
 *     many seconds
 */
public record FiniteForecaster(WaitingRoom room, OptionalDouble waitAbove) implements Forecaster {
  private static final GroupQueue.GridEffort EFFORT = new GroupQueue.GridEffort(100, 6, 400);
  private static final double MAX_GUIDED_LOAD = 50;

  @Override
  public List<Occupancy> forecast(Outlook outlook, List<Duration> leads) {
    OfferedDemand demand = new OfferedDemand(outlook.arrivals(), outlook.cohorts());
    List<GroupTraffic> groups = QueueAtLead.groups(demand, outlook.cohorts());
    double presentNow =
        demand.load().at(0).stream().mapToDouble(load -> load.probability() * load.mean()).sum();
    double arrivedBefore = demand.load().meanArrivals(0);
    List<Occupancy> forecast = new ArrayList<>();
    for (Duration lead : leads) {
      double seconds = (double) lead.getSeconds() + lead.getNano() / 1e9;
      QueueAtLead queue = new QueueAtLead(demand, groups, seconds, room);
      double arrivals = Math.max(0, demand.load().meanArrivals(seconds) - arrivedBefore);
      double heldBack =
          outlook.capacity().stream()
              .mapToDouble(
                  servers ->
                      groups.stream()
                          .mapToDouble(
                              group -> Completions.heldBack(group, seconds, (double) servers, room))
                          .sum())
              .sum();
      forecast.add(
          new FiniteOccupancy(
              demand,
              queue,
              outlook.capacity(),
              arrivals,
              Math.max(0, presentNow + arrivals - queue.offered.mean() - heldBack)));
    }
    return forecast;
  }

  @Override
  public boolean forecastsOfferedLoad() {
    return true;
  }

  /** One lead's forecast. The chain runs when a figure is first asked for. */
  private final class FiniteOccupancy implements Occupancy {
    /** All leads of a forecast share what is known of the offered load, and so one lock. */
    private final Object lock;

    private final QueueAtLead queue;
    private final OptionalLong provisioned;
    private final double arrivals;
    private final double completions;
    private final Map<Long, QueueFigures> solved = new HashMap<>();
    private @Nullable OutageCurve curve;

    FiniteOccupancy(
        Object lock,
        QueueAtLead queue,
        OptionalLong provisioned,
        double arrivals,
        double completions) {
      this.lock = lock;
      this.queue = queue;
      this.provisioned = provisioned;
      this.arrivals = arrivals;
      this.completions = completions;
    }

    /** The demand, whatever is provisioned, since that is what capacity is sized for. */
    @Override
    public double mean() {
      return queue.offered.mean();
    }

    @Override
    public double outage(long capacity, Basis basis) {
      synchronized (lock) {
        return curve().outage(capacity, basis);
      }
    }

    @Override
    public long capacity(double epsilon, Basis basis) {
      synchronized (lock) {
        return curve().capacity(epsilon, basis);
      }
    }

    @Override
    public Occupancy offered() {
      return queue.offered;
    }

    @Override
    public Servers servers() {
      return Servers.FINITE;
    }

    @Override
    public OptionalDouble meanWaiting() {
      if (provisioned.isEmpty() || room.room() == 0) {
        return OptionalDouble.empty();
      }
      synchronized (lock) {
        return OptionalDouble.of(figures(Math.max(1, provisioned.getAsLong())).meanWaiting());
      }
    }

    @Override
    public OptionalDouble meanArrivals() {
      return OptionalDouble.of(arrivals);
    }

    @Override
    public OptionalDouble meanCompletions() {
      return OptionalDouble.of(completions);
    }

    private OutageCurve curve() {
      if (curve == null) {
        LongStream quantiles =
            DoubleStream.of(0.01, 0.3, 3e-4, 0.99, 1e-5, 1e-9)
                .mapToLong(risk -> queue.offered.capacity(risk, Basis.ARRIVAL));
        curve =
            new OutageCurve(
                this::point,
                this::offeredPoint,
                LongStream.concat(provisioned.stream(), quantiles).toArray());
      }
      return curve;
    }

    private OutageCurve.OutagePoint point(long servers) {
      QueueFigures figures = figures(servers);
      return waitAbove.isPresent()
          ? new OutageCurve.OutagePoint(
              servers, figures.lateTime().get(0), figures.lateArrival().get(0))
          : new OutageCurve.OutagePoint(servers, figures.allBusyTime(), figures.allBusyArrival());
    }

    /**
     * The chances that unlimited servers would have this many busy. They are no guide without a
     * room, since refusals thin the load, or at a large load, whose phases they blur.
     */
    private OutageCurve.OutagePoint offeredPoint(long servers) {
      return servers == 0 || room.room() == 0 || mean() > MAX_GUIDED_LOAD
          ? new OutageCurve.OutagePoint(servers, 1, 1)
          : new OutageCurve.OutagePoint(
              servers,
              queue.offered.outage(servers - 1, Basis.TIME),
              queue.offered.outage(servers, Basis.ARRIVAL));
    }

    private QueueFigures figures(long servers) {
      boolean always = provisioned.isPresent() && servers >= provisioned.getAsLong();
      return solved.computeIfAbsent(
          servers,
          first ->
              queue.with(
                  servers,
                  always,
                  waitAbove.stream().boxed().toList(),
                  EFFORT,
                  new OperationBudget(Double.POSITIVE_INFINITY)));
    }
  }
}
