package io.tidemark.engine.history;

import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Decides which open sessions are really in progress, since stops get lost.
 *
 * <p>Where sessions send updates, one that has missed two has ended. Elsewhere, one that is far
 * older than any that finished has ended. Those show the share p of stops that get lost, and a
 * younger one of age a is then in progress with the chance S(a) / (S(a) + p).
 */
record LostStops(
    OpenSessions open,
    SessionStatistics statistics,
    RecordingCoverage coverage,
    ArrivalCounts arrivals,
    Optional<Duration> configuredAge) {
  private static final double OVERDUE_INTERVALS = 2.5;

  /** Within this many intervals every session in progress has sent an update. */
  private static final double ROUND = 1.1;

  /** If this share of the older sessions sends updates, all are expected to. */
  private static final double UPDATING_SHARE = 0.8;

  private static final int MIN_LOST = 5;

  /** Of fewer finished sessions than this, the longest says little: the short ones end first. */
  private static final int MIN_FINISHED = 30;

  /** With this many finished sessions, the tail of their durations can be judged. */
  private static final int ENOUGH_FINISHED = 200;

  /** The tail is measured by the age that this many finished sessions outlasted. */
  private static final int TAIL_SESSIONS = 10;

  /** So many open sessions beyond that tail aren't a part of it. */
  private static final int MANY_LOST = 30;

  /**
   * The age past which a session without updates is taken to have ended, given the longest that
   * did.
   */
  long lostAfter(long now, long longest) {
    if (configuredAge.isPresent()) {
      return configuredAge.get().toMillis();
    }
    if (statistics.finished() < ENOUGH_FINISHED) {
      boolean young =
          longest == 0
              || statistics.finished() < MIN_FINISHED
              || coverage.latestRecord() - coverage.from() < Times.DAY;
      return young ? SessionTracker.MAX_DURATION : Math.max(Times.HOUR, 4 * longest);
    }
    long tail = Math.max(1, statistics.ageOutlastedBy(TAIL_SESSIONS));
    long beyondTail = Math.max(Times.HOUR, Math.max(longest, 2 * tail));
    if (open.size() >= MANY_LOST
        && open.countWithoutUpdates(Times.NEVER, now - beyondTail) >= MANY_LOST) {
      return beyondTail;
    }
    // The heavier the tail, the further a real session may outlast the longest so far.
    double spread = (double) longest / (double) tail;
    return Math.max(
        Times.HOUR,
        (long)
            Math.min(
                (double) SessionTracker.MAX_DURATION,
                (double) longest * Math.max(2, spread * spread)));
  }

  /**
   * @param lostAfter the age past which a session without updates is taken to have ended
   */
  SessionCensus census(long now, long lostAfter) {
    long overdue = overdueBefore(OVERDUE_INTERVALS);
    boolean allUpdate =
        statistics.updateInterval() > 0
            && (statistics.updatedShare() >= UPDATING_SHARE
                || open.shareUpdated(overdue) >= UPDATING_SHARE);
    long oldest = now - lostAfter;
    List<OpenSessions.Group> groups = open.groups(allUpdate ? overdue : oldest, overdue, now);
    if (allUpdate) {
      long complete =
          coverage.latestSession() - (long) (ROUND * (double) statistics.updateInterval());
      return new SessionCensus(groups, complete, statistics.inherited(), 0);
    }
    double lostShare = lostShare(Math.min(now, coverage.latestSession()) - lostAfter, lostAfter);
    return new SessionCensus(
        lostShare > 0 ? thinned(groups, lostShare, now) : groups,
        Times.NEVER,
        statistics.inherited(),
        lostShare);
  }

  /**
   * The time before which a session's last update lies this many intervals back. Outages don't
   * count.
   */
  long overdueBefore(double intervals) {
    long interval = statistics.updateInterval();
    if (interval == 0) {
      return Times.NEVER;
    }
    long latest = coverage.latestSession();
    Map.Entry<Long, Long> outage = coverage.outages().lastEntry();
    boolean justBack =
        outage != null && (double) (latest - outage.getValue()) < ROUND * (double) interval;
    return (justBack ? Objects.requireNonNull(outage).getKey() : latest)
        - (long) (intervals * (double) interval);
  }

  /**
   * The share without a stop, of the sessions that began up to a time and since the last outage.
   */
  private double lostShare(long until, long lostAfter) {
    Map.Entry<Long, Long> outage = coverage.outages().lastEntry();
    long from =
        Math.max(
            until - Math.max(Times.DAY, lostAfter),
            outage == null ? coverage.sessionsFrom() : outage.getValue());
    long lost = from < until ? open.countWithoutUpdates(from, until) : 0;
    return lost < MIN_LOST ? 0 : Math.min(0.9, (double) lost / arrivals.between(from, until));
  }

  private List<OpenSessions.Group> thinned(
      List<OpenSessions.Group> groups, double lostShare, long now) {
    List<OpenSessions.Group> thinned = new ArrayList<>();
    double expected = 0;
    long placed = 0;
    for (OpenSessions.Group group : groups) {
      double survival = statistics.survival(now - group.began());
      expected += (double) group.sessions() * survival / (survival * (1 - lostShare) + lostShare);
      if (Math.round(expected) > placed) {
        thinned.add(
            new OpenSessions.Group(
                Math.round(expected) - placed, group.earliest(), group.latest()));
        placed = Math.round(expected);
      }
    }
    return thinned;
  }
}
