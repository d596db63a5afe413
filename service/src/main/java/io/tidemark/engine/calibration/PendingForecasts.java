package io.tidemark.engine.calibration;

import io.tidemark.engine.load.Outcome;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.state.PackedQueue;
import io.tidemark.engine.time.Times;
import java.util.Collections;
import java.util.stream.Stream;

/**
 * The capacities that were forecast for the coming marks, at one horizon and ε, and how they held.
 */
final class PendingForecasts {
  private static final long NONE = -1;

  private long firstMark;

  /** A whole capacity as it is, and a fraction as the bits of a float, below {@link #NONE}. */
  private final PackedQueue capacities = new PackedQueue(1);

  private Score.Tally tally = Score.Tally.NONE;

  /** Notes a capacity for a mark that is later than all before. */
  void add(long mark, double capacity) {
    if (capacities.isEmpty()) {
      firstMark = mark;
    }
    int gap = Math.toIntExact((mark - firstMark) / Times.MARK) - capacities.size();
    if (gap >= 0) {
      capacities.addAll(Collections.nCopies(gap, new long[] {NONE}));
      capacities.add(encode(capacity));
    }
  }

  void check(long mark, Outcome outcome) {
    forgetBefore(mark);
    long capacity = capacities.isEmpty() || firstMark != mark ? NONE : capacities.first()[0];
    if (capacity != NONE) {
      tally = tally.plus(outcome.exceedance(decode(capacity)));
    }
  }

  void forgetBefore(long mark) {
    if (mark > firstMark) {
      for (long passed = Math.min(capacities.size(), (mark - firstMark) / Times.MARK);
          passed > 0;
          passed--) {
        capacities.removeFirst();
      }
      firstMark = mark;
    }
  }

  Score.Tally tally() {
    return tally;
  }

  void save(BlockWriter out) {
    out.whole(tally.checked());
    out.number(tally.missed());
    out.whole(firstMark);
    out.whole(capacities.size());
    capacities.forEach(row -> out.whole(row[0]));
  }

  static PendingForecasts restore(BlockReader in) {
    PendingForecasts pending = new PendingForecasts();
    pending.tally = new Score.Tally(in.whole(), in.number());
    pending.firstMark = in.whole();
    pending.capacities.addAll(
        Stream.generate(() -> new long[] {in.whole()}).limit(in.length()).toList());
    return pending;
  }

  private static long encode(double capacity) {
    return capacity == Math.rint(capacity)
        ? (long) capacity
        : NONE - 1 - Float.floatToIntBits(Math.nextUp((float) capacity));
  }

  private static double decode(long stored) {
    return stored >= 0 ? (double) stored : Float.intBitsToFloat((int) (NONE - 1 - stored));
  }
}
