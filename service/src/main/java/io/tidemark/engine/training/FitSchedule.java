package io.tidemark.engine.training;

import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.state.StableHash;
import io.tidemark.engine.time.Times;

/**
 * When a stream's model is fitted anew: often while the history is young, then daily, and after a
 * backfill. The times are in event time, and staggered by stream.
 */
public final class FitSchedule {
  /** Records from before the last fit are a backfill once this many cover this long a time. */
  private static final int BACKFILL_RECORDS = 3;

  private static final long BACKFILL_SPAN = Times.HOUR;

  /** The ages at which a history first shows the day's shape and the week's. */
  private static final long[] MILESTONES = {Times.DAY, 7 * Times.DAY};

  private final long stagger;
  private long lastTried = Times.NEVER;
  private long next = Times.NEVER;
  private long lateRecords;
  private long lateFrom = Times.FOREVER;
  private long lateUntil = Times.NEVER;

  FitSchedule(long stagger) {
    this.stagger = stagger;
  }

  /**
   * How far a stream's fits are shifted, so that a fleet's are spread over the day. They avoid the
   * marks, where every stream has other work.
   */
  public static long staggerOf(String stream) {
    long hash = StableHash.hash(stream);
    long marks = Times.DAY / Times.MARK;
    long minute = 1 + Math.floorMod(hash / marks, Times.MARK / Times.MINUTE - 1);
    return Math.floorMod(hash, marks) * Times.MARK + minute * Times.MINUTE;
  }

  /** When the next fit is due, unless a backfill comes first. */
  public long next() {
    return next;
  }

  /** Notes a record that could have been known at this time. */
  public void noteRecord(long time) {
    if (time < lastTried) {
      lateRecords++;
      lateFrom = Math.min(lateFrom, time);
      lateUntil = Math.max(lateUntil, time);
    }
  }

  public boolean isBackfilled() {
    return lateRecords >= BACKFILL_RECORDS && lateUntil - lateFrom >= BACKFILL_SPAN;
  }

  boolean isDue(long now) {
    return now >= next || isBackfilled();
  }

  /** Makes a fit due at the next chance. */
  public void requestFit() {
    next = Times.NEVER;
  }

  /** Notes a try that gave no model, and when to try again. */
  void tryAgain(long now, long after) {
    lastTried = now;
    next = now + after;
    lateRecords = 0;
    lateFrom = Times.FOREVER;
    lateUntil = Times.NEVER;
  }

  /** Notes a fit of a stream whose recording began at a time. */
  void fitted(long now, long began) {
    long interval = intervalAt(now - began);
    long due = Times.floor(now - stagger, interval) + interval + stagger;
    for (long age : MILESTONES) {
      long reached = Times.ceiling(began + age, Times.MARK) + stagger % (4 * Times.MARK);
      if (reached > now) {
        due = Math.min(due, reached);
      }
    }
    tryAgain(now, due - now);
  }

  void save(BlockWriter out) {
    out.whole(lastTried);
    out.whole(next);
    out.whole(lateRecords);
    out.whole(lateFrom);
    out.whole(lateUntil);
  }

  void restore(BlockReader in) {
    lastTried = in.whole();
    next = in.whole();
    lateRecords = in.whole();
    lateFrom = in.whole();
    lateUntil = in.whole();
  }

  private static long intervalAt(long age) {
    if (age < 3 * Times.HOUR) {
      return 30 * Times.MINUTE;
    }
    if (age < 12 * Times.HOUR) {
      return Times.HOUR;
    }
    if (age < 2 * Times.DAY) {
      return 3 * Times.HOUR;
    }
    if (age < 8 * Times.DAY) {
      return 6 * Times.HOUR;
    }
    return age < 15 * Times.DAY ? 12 * Times.HOUR : Times.DAY;
  }
}
