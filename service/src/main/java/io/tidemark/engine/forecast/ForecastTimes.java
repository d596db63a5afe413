package io.tidemark.engine.forecast;

import io.tidemark.engine.settings.Event;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.time.Times;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.LongStream;

/**
 * The times that a forecast's curve is solved for. Within a window the load moves steadily toward
 * that window's level, so its peaks lie at the windows' edges, and those are the times taken.
 */
record ForecastTimes(StreamSettings settings, long issued) {
  private static final long NEAR = Times.HOUR;
  private static final int MAX_EDGES = 400;
  private static final int MAX_SCHEDULE_EDGES = 6000;

  /** Up to this time the curve is solved anew for every forecast. */
  long nearEnd() {
    long paged = settings.overrunHorizons().get(settings.overrunHorizons().size() - 1).toMillis();
    return issued + Math.max(Math.min(NEAR, paged), scales() ? settings.leadTime().toMillis() : 0);
  }

  /** The times up to {@link #nearEnd}, and every horizon. */
  NavigableSet<Long> near() {
    NavigableSet<Long> times = changes(issued, nearEnd());
    times.add(issued);
    times.add(nearEnd());
    settings.overrunHorizons().forEach(horizon -> times.add(issued + horizon.toMillis()));
    if (scales()) {
      times.add(issued + settings.leadTime().toMillis());
    }
    // A burst that is under way peaks within minutes.
    times.add(Math.min(nearEnd(), issued + Times.MARK));
    return times;
  }

  /** The times after one and up to another at which the load or the capacity changes course. */
  NavigableSet<Long> changes(long after, long until) {
    NavigableSet<Long> times = edges(after, until);
    settings.capacitySchedule().edges(after, until).limit(MAX_SCHEDULE_EDGES).forEach(times::add);
    for (Event event : settings.events()) {
      for (long edge : List.of(event.from().toEpochMilli(), event.to().toEpochMilli())) {
        // A level jumps there, so both sides are needed.
        LongStream.of(edge - Times.MINUTE, edge)
            .filter(time -> time > after && time <= until)
            .forEach(times::add);
      }
    }
    return times;
  }

  private boolean scales() {
    return settings.maxCapacity().isPresent() || settings.sessionsPerUnit().isPresent();
  }

  /** The windows' edges on the local clock, after one time and up to another. */
  NavigableSet<Long> edges(long after, long until) {
    long step = step();
    ZoneRules zone = settings.zone().getRules();
    NavigableSet<Long> edges = new TreeSet<>();
    long time = after;
    while (true) {
      long local = time + zone.getOffset(Times.instant(time)).getTotalSeconds() * Times.SECOND;
      time += step - Math.floorMod(local, step);
      if (time > until) {
        return edges;
      }
      edges.add(time);
    }
  }

  /** The window, cut up if it is longer than an hour, or taken several at a time if too many. */
  private long step() {
    long window = settings.window().toMillis();
    long unit = window <= Times.HOUR ? window : Times.commonStep(window, Times.HOUR);
    long least = Math.max(Times.MARK, settings.longestHorizon().toMillis() / MAX_EDGES);
    return Times.ceiling(least, unit);
  }
}
