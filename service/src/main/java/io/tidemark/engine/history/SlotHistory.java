package io.tidemark.engine.history;

import io.tidemark.api.fit.History;
import io.tidemark.engine.settings.Event;
import io.tidemark.engine.time.SlotGrid;
import io.tidemark.engine.time.SlotRanges;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * A stream's slots at one moment. It is immutable, and shares its blocks with the stream.
 *
 * @param first the first slot's index on the grid
 * @param counts by the index on the grid, NaN where nothing was written
 * @param recorded where sessions were being recorded, so that nothing written means zero
 * @param partial where what was written is only a part, and so counts as unknown
 * @param odd the counts that are bounded, since they are probably false
 * @param census the sessions in progress at {@code now}
 * @param leftOut the events that nothing is to be learnt from
 */
public record SlotHistory(
    SlotGrid grid,
    long first,
    int slots,
    SlotValues counts,
    SlotRanges recorded,
    SlotRanges partial,
    StreamKind kind,
    Supplier<List<DurationTallies.HalfHour>> finished,
    OddCounts odd,
    SessionCensus census,
    List<Event> leftOut,
    long now)
    implements History {

  @Override
  public Instant start() {
    return Times.instant(startTime());
  }

  @Override
  public Duration slot() {
    return Duration.ofMillis(grid.slot());
  }

  @Override
  public double arrivals(int index) {
    return inSlot(first + Objects.checkIndex(index, slots));
  }

  @Override
  public double[] arrivals(int from, int until) {
    Objects.checkFromToIndex(from, until, slots);
    return inSlots(first + from, first + until);
  }

  @Override
  public boolean reportedAtEnd() {
    return kind == StreamKind.FINISHED_SESSIONS;
  }

  @Override
  public List<Durations> durations() {
    return DurationSample.of(this);
  }

  /** The sessions in progress, oldest first. */
  public List<OpenSessions.Group> open() {
    return census.groups();
  }

  /**
   * The same history with the events' slots unknown, and without the sessions that began in them.
   */
  public SlotHistory without(List<Event> events) {
    if (events.isEmpty()) {
      return this;
    }
    SlotRanges.Builder unknown = partial.toBuilder();
    events.forEach(
        event ->
            unknown.add(
                grid.index(event.from().toEpochMilli()),
                grid.indexFrom(event.to().toEpochMilli())));
    return new SlotHistory(
        grid,
        first,
        slots,
        counts,
        recorded,
        unknown.build(),
        kind,
        finished,
        odd,
        census,
        events,
        now);
  }

  /** The same history, ending with its last known slot. */
  public SlotHistory untilLastKnown() {
    long end = knownUntil(startTime());
    return new SlotHistory(
        grid,
        first,
        (int) (grid.index(end) - first),
        counts,
        recorded,
        partial,
        kind,
        finished,
        odd,
        census,
        leftOut,
        end);
  }

  /** The end of the last known slot, or a given time if that is later. */
  public long knownUntil(long atLeast) {
    long end = first + slots;
    while (grid.start(end) > atLeast && Double.isNaN(inSlot(end - 1))) {
      end--;
    }
    return Math.max(atLeast, grid.start(end));
  }

  /** The history as it stood at an earlier time, as if it had only ever been told counts. */
  public SlotHistory countsAt(long time) {
    int ended = (int) Math.max(0, Math.min(slots, grid.index(time) - first));
    return new SlotHistory(
        grid,
        first,
        ended,
        this::inSlot,
        SlotRanges.NONE,
        SlotRanges.NONE,
        StreamKind.COUNTS,
        finished,
        odd,
        SessionCensus.NONE,
        leftOut,
        time);
  }

  public long startTime() {
    return grid.start(first);
  }

  long endTime() {
    return grid.start(first + slots);
  }

  /** The arrivals in a slot of the grid, or NaN if they are unknown or it lies outside. */
  public double inSlot(long slot) {
    return slot < first || slot >= first + slots
        ? Double.NaN
        : asKnown(slot, counts.applyAsDouble(slot));
  }

  private double asKnown(long slot, double count) {
    if (partial.contains(slot)) {
      return Double.NaN;
    }
    return Double.isNaN(count) && recorded.contains(slot) ? 0 : odd.limit(slot, count);
  }

  /** The same for the slots from one up to another, or to the history's end if that comes first. */
  public double[] inSlots(long from, long until) {
    long end = Math.max(from, Math.min(until, first + slots));
    double[] arrivals = counts.between(from, end);
    for (long start = from, stop; start < end; start = stop) {
      stop =
          Math.min(
              end,
              start < first ? first : Math.min(partial.nextEdge(start), recorded.nextEdge(start)));
      if (start < first || partial.contains(start)) {
        Arrays.fill(arrivals, (int) (start - from), (int) (stop - from), Double.NaN);
        continue;
      }
      double unwritten = recorded.contains(start) ? 0 : Double.NaN;
      double bound = odd.bound();
      for (int index = (int) (start - from), last = (int) (stop - from); index < last; index++) {
        double count = arrivals[index];
        if (!(count <= bound)) {
          arrivals[index] = count > bound ? odd.limit(from + index, count) : unwritten;
        }
      }
    }
    return arrivals;
  }

  /** The arrivals between two times, taken as even within a slot; NaN if any are unknown. */
  public double between(long from, long until) {
    double sum = 0;
    for (long slot = grid.index(from); grid.start(slot) < until; slot++) {
      long overlap = Math.min(until, grid.start(slot + 1)) - Math.max(from, grid.start(slot));
      sum += inSlot(slot) * ((double) overlap / (double) grid.slot());
    }
    return sum;
  }

  /** The length of the known slots together, or at least {@code enough} if there is that much. */
  public long knownTime(long enough) {
    long known = 0;
    for (int index = 0; index < slots && known < enough; index++) {
      known += Double.isNaN(arrivals(index)) ? 0 : grid.slot();
    }
    return known;
  }
}
