package io.tidemark.engine.load;

import io.tidemark.api.fit.History;
import io.tidemark.api.fit.Model;
import io.tidemark.api.model.Batch;
import io.tidemark.api.model.Bmap;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Matrix;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.Traffic;
import io.tidemark.api.model.Window;
import io.tidemark.engine.history.SlotHistory;
import io.tidemark.engine.settings.Event;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A model with the announced events laid over it. The traffic that came during an event says
 * nothing of the time after it, and the arrivals expected in an event are multiplied by its factor.
 */
public record EventModel(Model ordinary, List<Event> events) implements Model {
  /** An event that is going on is compared with this much of the latest traffic. */
  private static final long RECENT = 15 * Times.MINUTE;

  /** Traffic above what was announced is expected to go on for this long. */
  private static final long EXCESS_LASTS = Times.HOUR;

  public static Model of(Model ordinary, List<Event> events) {
    return events.isEmpty() ? ordinary : new EventModel(ordinary, events);
  }

  @Override
  public Projection project(History history, Instant time, Duration horizon) {
    return withEvents(history, time, calm -> ordinary.project(calm, time, horizon));
  }

  @Override
  public Projection project(History history, Instant time, List<Duration> leads) {
    return withEvents(history, time, calm -> ordinary.project(calm, time, leads));
  }

  private Projection withEvents(
      History history, Instant time, Function<History, Projection> project) {
    long now = time.toEpochMilli();
    if (!(history instanceof SlotHistory slots)) {
      return scaled(project.apply(history), now, events);
    }
    Projection projection = project.apply(slots.without(events));
    if (!slots.reportedAtEnd()) {
      // What arrived during an event is known all the same, and mustn't be projected too.
      projection =
          OutlookBuilder.startingAt(
              Times.seconds(
                  slots.knownUntil(
                          now + Math.round(projection.windows().get(0).start() * Times.SECOND))
                      - now),
              projection);
    }
    List<Event> all = new ArrayList<>(events);
    excess(slots, now).ifPresent(all::add);
    return scaled(projection, now, all);
  }

  @Override
  public double expectedArrivals(Instant from, Instant to) {
    double sum = 0;
    for (long start = from.toEpochMilli(); start < to.toEpochMilli(); ) {
      long end = Math.min(to.toEpochMilli(), nextEdge(start, events));
      sum +=
          factorAt(start, events)
              * ordinary.expectedArrivals(Times.instant(start), Times.instant(end));
      start = end;
    }
    return sum;
  }

  @Override
  public HoldingLaw holdingAt(Instant arrival) {
    return ordinary.holdingAt(arrival);
  }

  @Override
  public Traffic traffic() {
    return ordinary.traffic();
  }

  @Override
  public LocalDateTime origin() {
    return ordinary.origin();
  }

  @Override
  public byte[] save() {
    return ordinary.save();
  }

  /**
   * A further event for the next hour, if the one that is going on is clearly larger than
   * announced.
   */
  private Optional<Event> excess(SlotHistory slots, long now) {
    for (Event event : events) {
      long until = slots.knownUntil(now - RECENT - slots.grid().slot());
      long from =
          slots
              .grid()
              .start(slots.grid().index(Math.max(event.from().toEpochMilli(), until - RECENT)));
      if (event.covers(now) && from < until) {
        double seen = slots.between(from, until);
        double expected = expectedArrivals(Times.instant(from), Times.instant(until));
        if (expected > 0 && seen > 1.1 * expected + 3 * Math.sqrt(expected)) {
          long end = Math.min(event.to().toEpochMilli(), now + EXCESS_LASTS);
          return Optional.of(
              new Event(event.name(), Times.instant(until), Times.instant(end), seen / expected));
        }
      }
    }
    return Optional.empty();
  }

  /** Splits the windows at the events' edges, and scales those inside. */
  private static Projection scaled(Projection projection, long now, List<Event> events) {
    List<Window> windows = projection.windows();
    List<Window> scaled = new ArrayList<>();
    for (int index = 0; index < windows.size(); index++) {
      Window window = windows.get(index);
      double end =
          index + 1 < windows.size()
              ? windows.get(index + 1).start()
              : window.start() + Times.seconds(Times.DAY);
      for (double start = window.start(); start < end; ) {
        long time = now + Math.round(start * Times.SECOND);
        scaled.add(
            new Window(start, scaled(window.bmap(), factorAt(time, events)), window.holding()));
        start = Times.seconds(nextEdge(time, events) - now);
      }
    }
    return new Projection(scaled, projection.phases());
  }

  /** Multiplies the rate of batches in each phase, and leaves the phases' own course as it is. */
  static Bmap scaled(Bmap bmap, double factor) {
    if (factor == 1) {
      return bmap;
    }
    double[][] d0 = bmap.generator().toArray();
    List<Batch> batches = new ArrayList<>();
    for (Batch batch : bmap.batches()) {
      double[][] rates = batch.rates().toArray();
      for (int from = 0; from < rates.length; from++) {
        for (int to = 0; to < rates.length; to++) {
          rates[from][to] *= Math.min(1, factor);
        }
        rates[from][from] += Math.max(0, factor - 1) * batch.rates().rowSum(from);
        for (int to = 0; to < rates.length; to++) {
          d0[from][to] =
              to == from
                  ? d0[from][to] - rates[from][to]
                  : Math.max(0, d0[from][to] - rates[from][to]);
        }
      }
      batches.add(new Batch(Matrix.of(rates), batch.size()));
    }
    return new Bmap(Matrix.of(d0), batches);
  }

  private static double factorAt(long time, List<Event> events) {
    double factor = 1;
    for (Event event : events) {
      factor *= event.covers(time) ? event.factor() : 1;
    }
    return factor;
  }

  private static long nextEdge(long time, List<Event> events) {
    long next = Times.FOREVER;
    for (Event event : events) {
      long edge = (event.from().toEpochMilli() > time ? event.from() : event.to()).toEpochMilli();
      next = edge > time ? Math.min(next, edge) : next;
    }
    return next;
  }
}
