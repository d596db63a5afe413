package io.tidemark.engine.history;

import io.tidemark.api.decode.Observation.DurationSummary.Tally;
import io.tidemark.engine.history.OpenSessions.Session;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Turns starts, stops and finished sessions into arrivals and durations, each session once. */
public final class SessionTracker {
  static final long MAX_DURATION = 400 * Times.DAY;
  public static final int MAX_OPEN = 1_000_000;

  /** How far a producer's clock may run ahead before an end is taken to lie in the future. */
  static final long CLOCK_SKEW = Times.MINUTE;

  /** How many of the latest sessions decide whether the stream reports them at their end. */
  private static final int VOTERS = 200;

  /** A session that has missed this many updates is closed. */
  private static final int MAX_MISSED_UPDATES = 6;

  private static final String SPANNING_BLOCK = "spanning";

  private final ArrivalCounts arrivals;
  private final OpenSessions open = new OpenSessions();
  private final EndedSessions ended = new EndedSessions();
  private final DurationTallies durations = new DurationTallies();

  /** How many finished sessions were in progress at each mark. */
  private final MarkSeries spanning = new MarkSeries();

  private final LoadChanges loadChanges = new LoadChanges();

  private final SessionStatistics statistics = new SessionStatistics();
  private final RecordingCoverage coverage;
  private final LostStops lostStops;
  private long counted;
  private double shareReportedAtEnd;
  private long allStopped = Times.NEVER;
  private long longest;
  private long longestSeen = Times.NEVER;
  private long lastOverflow = Times.NEVER;

  /**
   * A stop from the first of these times until the second came during the grace of a forecast that
   * is still to be issued, for which its session is in progress. It waits until then.
   */
  private long waitingFrom = Times.NEVER;

  private long waitingUntil = Times.NEVER;

  SessionTracker(ArrivalCounts arrivals, RecordingCoverage coverage, Optional<Duration> lostAfter) {
    this.arrivals = arrivals;
    this.coverage = coverage;
    lostStops = new LostStops(open, statistics, coverage, arrivals, lostAfter);
  }

  void start(long key, long time, long received) {
    Session current = open.get(key);
    if (current != null && !current.counted()) {
      countArrival(time);
      open.put(new Session(key, time, Times.FOREVER, Math.max(time, current.updated()), true));
      return;
    }
    if (current != null) {
      if (time < current.stop() || time == current.start()) {
        return;
      }
      close(current, current.stop(), received);
    }
    Session earlier = ended.get(key);
    if (earlier != null && earlier.start() == Times.NEVER && time <= earlier.stop()) {
      count(time, false);
      finish(new Session(key, time, earlier.stop()), received);
    } else if (earlier == null || (time >= earlier.stop() && time != earlier.start())) {
      count(time, false);
      begin(new Session(key, time, Times.FOREVER), received);
    }
  }

  /** Notes that a session is in progress. Its start is {@link Times#NEVER} if that isn't said. */
  void update(long key, long start, long time, long received) {
    Session current = open.get(key);
    if (current != null) {
      if (current.stop() == Times.FOREVER && time > Math.max(current.updated(), current.start())) {
        long last = Math.max(current.updated(), current.start());
        // Gateways pick the time of a session's first update at random.
        if (current.updated() != Times.NEVER && coverage.wasRecording(last, time)) {
          statistics.sawUpdateAfter(time - last);
        }
        open.put(new Session(key, current.start(), Times.FOREVER, time, current.counted()));
      }
      return;
    }
    Session earlier = ended.get(key);
    if (time > allStopped && (earlier == null || time > earlier.stop() + CLOCK_SKEW)) {
      long began = start == Times.NEVER ? guessStart(time) : start;
      vote(false);
      loadChanges.add(began, 1);
      hold(
          new Session(
              key,
              began,
              Times.FOREVER,
              time,
              earlier != null && earlier.start() != Times.NEVER && began < earlier.stop()),
          received);
    }
  }

  /** Ends a session. A start other than {@link Times#NEVER} makes up for one that was lost. */
  void stop(long key, long start, long time, long received) {
    Session current = open.get(key);
    Session earlier = ended.get(key);
    if (current != null) {
      boolean ofEarlierSession =
          earlier != null && time <= earlier.stop() && time <= current.start();
      if (current.stop() == Times.FOREVER && !ofEarlierSession) {
        statistics.sawStop(time - current.start(), current.updated() != Times.NEVER);
        if (!current.counted()) {
          if (start != Times.NEVER) {
            countArrival(start);
            current = new Session(key, start, Times.FOREVER);
          }
          if (current.start() < coverage.sessionsFrom()) {
            statistics.sawInherited();
          }
        }
        end(current, Math.max(time, current.start()), received);
      }
    } else if (start == Times.NEVER) {
      if (earlier == null) {
        statistics.sawInherited();
        ended.add(new Session(key, Times.NEVER, time), received);
      }
    } else if (earlier == null
        || earlier.start() == Times.NEVER
        || (start >= earlier.stop() && time > earlier.stop())) {
      finished(new Session(key, start, time), true, received);
    }
  }

  /** Takes a finished session that has no name, and so can't be a repeat. */
  void finishedUnnamed(long start, long stop, long received) {
    finished(new Session(counted, start, stop), false, received);
  }

  void stopAll(long time, long received) {
    allStopped = Math.max(allStopped, time);
    long lostBefore = time - lostAfter(time);
    for (Session session : open.select(time, Times.NEVER)) {
      open.remove(session);
      Session cut = new Session(session.key(), session.start(), Math.min(time, session.stop()));
      ended.add(cut, received);
      if (Math.max(session.start(), session.updated()) >= lostBefore) {
        tally(cut);
      }
    }
  }

  void replaceDurations(long time, List<Tally> tallies) {
    durations.replace(time, tallies);
    statistics.sawSummaryUntil(time + DurationTallies.HALF_HOUR);
    tallies.forEach(tally -> noteDuration(Math.round(tally.seconds() * Times.SECOND), time));
  }

  /** Closes what has ended by now, and forgets what is older than the history. */
  void advance(long now, long historyStart, long nextIssue, long grace) {
    waitingFrom = nextIssue;
    waitingUntil = nextIssue + grace + CLOCK_SKEW;
    long dropBefore = Math.min(historyStart, now - lostAfter(now));
    for (Session session : open.select(dropBefore, now)) {
      if (session.stop() < now) {
        close(session, session.stop(), now);
      } else if (session.updated() == Times.NEVER) {
        open.remove(session);
      }
    }
    for (Session session :
        open.updatedBefore(Math.max(historyStart, lostStops.overdueBefore(MAX_MISSED_UPDATES)))) {
      close(session, session.updated() + statistics.updateInterval() / 2, now);
    }
    ended.advance(now);
    loadChanges.forgetBefore(now - Times.HOUR - (reportedAtEnd() ? CountedLoad.MAX_WAIT : 0));
    durations.forgetBefore(historyStart);
    if (longest > 0 && longestSeen < historyStart) {
      longest = 0;
      for (DurationTallies.HalfHour halfHour : durations.freeze().get()) {
        halfHour
            .tallies()
            .forEach(tally -> noteDuration(Math.round(tally.seconds() * Times.SECOND), now));
      }
    }
  }

  /**
   * The age past which an open session's stop is taken to be lost. The session is still kept, so
   * that a stop that does come teaches that sessions can last this long.
   */
  private long lostAfter(long now) {
    return lostStops.lostAfter(now, longest);
  }

  public List<OpenSessions.Group> inProgress(long now) {
    return census(now).groups();
  }

  public SessionCensus census(long now) {
    return lostStops.census(now, lostAfter(now));
  }

  /** The duration that a tenth of the sessions outlast, roughly. */
  long longDuration() {
    return statistics.ageOutlastedBy(Math.max(1, statistics.weight() / 10));
  }

  /** Whether nearly all of the latest sessions ended as they began. */
  public boolean durationsAreZero() {
    return statistics.durationsAreZero();
  }

  public boolean reportedAtEnd() {
    return shareReportedAtEnd > 0.5;
  }

  public DurationTallies durations() {
    return durations;
  }

  public CountedLoad countedLoad() {
    return new CountedLoad(spanning.copy()::get, loadChanges.freeze());
  }

  public int held() {
    return open.size() + ended.size();
  }

  public boolean forgetSomeEnded() {
    return ended.forgetOldest();
  }

  public boolean overflowedSince(long time) {
    return lastOverflow != Times.NEVER && lastOverflow >= time;
  }

  void save(BlockWriter out) {
    LongStream.of(
            counted, allStopped, longest, longestSeen, lastOverflow, waitingFrom, waitingUntil)
        .forEach(out::whole);
    out.number(shareReportedAtEnd);
  }

  void takeChanges(Map<String, byte[]> changes) {
    open.takeChanges(changes);
    statistics.takeChanges(changes);
    ended.takeChanges(changes);
    durations.takeChanges(changes);
    loadChanges.takeChanges(changes);
    spanning.takeChanges(changes, SPANNING_BLOCK);
  }

  /** The open sessions that began in a span, apart from those that send updates. */
  long openAmong(long from, long until) {
    return open.countWithoutUpdates(from, until);
  }

  Stream<String> blockNames() {
    return Stream.of(
            open.blockNames(),
            ended.blockNames(),
            durations.blockNames(),
            loadChanges.blockNames(),
            Stream.of(SPANNING_BLOCK, SessionStatistics.BLOCK))
        .flatMap(names -> names);
  }

  void restore(BlockReader in, Map<String, byte[]> blocks) {
    counted = in.whole();
    allStopped = in.whole();
    longest = in.whole();
    longestSeen = in.whole();
    lastOverflow = in.whole();
    waitingFrom = in.whole();
    waitingUntil = in.whole();
    shareReportedAtEnd = in.number();
    open.restore(blocks);
    BlockReader.find(blocks, SessionStatistics.BLOCK).ifPresent(statistics::restore);
    ended.restore(blocks);
    durations.restore(blocks);
    loadChanges.restore(blocks);
    BlockReader.find(blocks, SPANNING_BLOCK).ifPresent(spanning::restore);
  }

  private void finished(Session session, boolean named, long received) {
    boolean toldInAdvance = session.stop() > received + CLOCK_SKEW;
    if (coverage.hasStarts() && !coverage.wasRecording(session.start(), session.start() + 1)) {
      // Its start came while nothing was recorded, so it says nothing of how sessions are reported.
      countArrival(session.start());
      loadChanges.add(session.start(), 1);
    } else {
      count(session.start(), !toldInAdvance);
    }
    if (session.start() < coverage.sessionsFrom()) {
      statistics.sawInherited();
    }
    if (toldInAdvance) {
      begin(session, received);
    } else if (named) {
      finish(session, received);
    } else {
      tally(session);
      noteDuration(session.stop() - session.start(), session.stop());
    }
  }

  private void count(long start, boolean atEnd) {
    countArrival(start);
    loadChanges.add(start, 1);
    vote(atEnd);
  }

  private void countArrival(long start) {
    arrivals.add(arrivals.grid().index(start), 1);
  }

  /** A session that is first heard of soon after the recording began is older than that. */
  private long guessStart(long time) {
    long from = coverage.sessionsFrom();
    long round =
        statistics.updateInterval() == 0 ? 2 * Times.HOUR : 2 * statistics.updateInterval();
    return time - from < round
        ? from - DurationTallies.HALF_HOUR
        : time - statistics.updateInterval();
  }

  private void vote(boolean atEnd) {
    counted++;
    shareReportedAtEnd +=
        ((atEnd ? 1 : 0) - shareReportedAtEnd) / (double) Math.min(counted, VOTERS);
  }

  private void begin(Session session, long received) {
    if (session.start() < allStopped && session.stop() == Times.FOREVER) {
      Session cut = new Session(session.key(), session.start(), allStopped);
      ended.add(cut, received);
      return;
    }
    hold(session, received);
  }

  private void hold(Session session, long received) {
    open.put(session);
    if (open.size() > MAX_OPEN) {
      // Many go at once, since finding the oldest means looking at all.
      open.oldest(MAX_OPEN / 100).forEach(open::remove);
      lastOverflow = received;
    }
  }

  private void end(Session session, long stop, long received) {
    if ((stop >= waitingFrom && stop < waitingUntil) || stop > received + CLOCK_SKEW) {
      open.put(new Session(session.key(), session.start(), stop));
    } else {
      close(session, stop, received);
    }
  }

  private void close(Session session, long stop, long received) {
    open.remove(session);
    finish(new Session(session.key(), session.start(), stop), received);
  }

  private void finish(Session session, long received) {
    ended.add(session, received);
    tally(session);
    noteDuration(session.stop() - session.start(), session.stop());
  }

  private void tally(Session session) {
    if (!(statistics.isSummarised(session.start())
        && arrivals.wasReplaced(session.start(), session.stop()))) {
      durations.add(session.start(), session.stop() - session.start());
    }
    statistics.sawDuration(session.stop() - session.start());
    spanning.increment(session.start(), session.stop());
    loadChanges.add(session.stop(), -1);
  }

  private void noteDuration(long duration, long time) {
    if (duration >= longest) {
      longest = duration;
      longestSeen = time;
    }
  }
}
