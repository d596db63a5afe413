package io.tidemark.engine.history;

import io.tidemark.api.decode.Observation.Count;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.time.SlotGrid;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;

/** Puts counts into their slots, and adopts the interval that their source keeps to. */
final class CountRecorder {
  /** An interval that exceeds the slot by less than this share of it is the slot, with jitter. */
  private static final int JITTER = 10;

  private final ArrivalCounts arrivals;
  private final RecordingCoverage coverage;
  private final SessionTracker sessions;
  private final long history;
  private final long configuredSlot;
  private final Consumer<SlotGrid> regrid;
  private final LongIntervals longIntervals = new LongIntervals();

  /**
   * Starts from the slot that the arrivals have now.
   *
   * @param regrid moves the history to another grid
   */
  CountRecorder(
      ArrivalCounts arrivals,
      RecordingCoverage coverage,
      SessionTracker sessions,
      long history,
      Consumer<SlotGrid> regrid) {
    this.arrivals = arrivals;
    this.coverage = coverage;
    this.sessions = sessions;
    this.history = history;
    this.regrid = regrid;
    configuredSlot = arrivals.grid().slot();
  }

  /** The time between two counts: the slot, unless longer records are coming. */
  long usualInterval() {
    return Math.max(grid().slot(), longIntervals.interval());
  }

  long interval(Count count) {
    Duration interval = count.interval();
    return interval == null ? grid().slot() : Math.max(1, interval.toMillis());
  }

  void takeChanges(Map<String, byte[]> changes) {
    longIntervals.takeChanges(changes);
  }

  void restore(Map<String, byte[]> blocks) {
    BlockReader.find(blocks, LongIntervals.BLOCK).ifPresent(longIntervals::restore);
  }

  void record(Count count, long time) {
    adoptInterval(count, time);
    long interval = interval(count);
    long slot = grid().slot();
    if (isLong(interval)) {
      spreadCount(count, time, interval);
      return;
    }
    longIntervals.sawShort(interval);
    // Without an interval the time may lie anywhere in the slot, or a little before it.
    long middle = time + (count.interval() == null ? slot / JITTER : interval / 2);
    long index = grid().index(middle);
    if (!count.replace()) {
      arrivals.add(index, count.count());
    } else if (middle - grid().start(index) < interval || Double.isNaN(arrivals.get(index))) {
      arrivals.replace(index, count.count());
      // The slot of the latest session may not be full yet, so more can truly begin in it.
      if (grid().index(coverage.latestSession()) == index) {
        arrivals.noteSeen(index, sessions.openAmong(grid().start(index), grid().start(index + 1)));
      }
    } else {
      // Of the shorter intervals that make up a slot, the first does the replacing for all.
      arrivals.replace(index, arrivals.get(index) + count.count());
    }
    coverage.sawCount(grid().start(index), grid().start(index + 1), count.replace());
  }

  /**
   * The first count sets the grid. After that it changes only for a source that keeps to another.
   */
  private void adoptInterval(Count count, long time) {
    long interval = interval(count);
    long slot = grid().slot();
    if (isLong(interval)) {
      boolean unknown = Double.isNaN(arrivals.get(grid().index(time + interval / 2)));
      if (arrivals.isEmpty()
          || (unknown
              && longIntervals.sawLong(
                  interval,
                  Math.min(
                      history,
                      Math.max(arrivals.end(), time + interval) - Math.min(arrivals.first(), time)),
                  time + interval > arrivals.end()))) {
        long longer = Times.floor(interval + Times.SECOND / 2, Times.SECOND);
        regrid.accept(SlotGrid.through(time, longer, longer));
      }
    } else if (arrivals.isEmpty()) {
      regrid.accept(SlotGrid.through(time, slot, slot % interval == 0 ? interval : slot));
    } else if (slot > configuredSlot
        && arrivals.end() - arrivals.first() <= 2 * slot
        && isFiner(count, time)) {
      // The long first record was the odd one.
      regrid.accept(new SlotGrid(configuredSlot, 0));
    }
  }

  private boolean isLong(long interval) {
    return interval > grid().slot() + grid().slot() / JITTER;
  }

  private boolean isFiner(Count count, long time) {
    long slot = grid().slot();
    long intoSlot =
        time + configuredSlot / 2 - grid().start(grid().index(time + configuredSlot / 2));
    return count.interval() == null
        ? intoSlot > configuredSlot && intoSlot < slot - slot / JITTER
        : interval(count) <= configuredSlot;
  }

  /**
   * Shares a count evenly among the slots of its interval, in whole numbers as far as it is one.
   */
  private void spreadCount(Count count, long time, long interval) {
    long first = grid().index(time + grid().slot() / 2);
    long end = Math.max(first + 1, grid().index(time + interval + grid().slot() / 2));
    double placed = 0;
    for (long index = first; index < end; index++) {
      double due =
          index == end - 1
              ? count.count()
              : Math.floor(count.count() * (double) (index + 1 - first) / (double) (end - first));
      if (count.replace()) {
        arrivals.replace(index, due - placed);
      } else {
        arrivals.add(index, due - placed);
      }
      placed = due;
    }
    coverage.sawCount(grid().start(first), grid().start(end), count.replace());
  }

  private SlotGrid grid() {
    return arrivals.grid();
  }
}
