package io.tidemark.engine.history;

import io.tidemark.api.decode.Observation;
import io.tidemark.api.decode.Observation.Active;
import io.tidemark.api.decode.Observation.AllStopped;
import io.tidemark.api.decode.Observation.Capacity;
import io.tidemark.api.decode.Observation.Count;
import io.tidemark.api.decode.Observation.CounterReading;
import io.tidemark.api.decode.Observation.DurationSummary;
import io.tidemark.api.decode.Observation.FinishedSession;
import io.tidemark.api.decode.Observation.OctetReading;
import io.tidemark.api.decode.Observation.SessionStart;
import io.tidemark.api.decode.Observation.SessionStop;
import io.tidemark.api.fit.History;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockSource;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.state.StableHash;
import io.tidemark.engine.time.SlotGrid;
import io.tidemark.engine.time.SlotRanges;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** What one stream's observations add up to: slots, durations and gauges. It is for one thread. */
public final class StreamHistory {
  private final long history;
  private final ArrivalCounts arrivals;
  private final CounterSources counter;
  private final LevelSources gauges = new LevelSources("gauges");
  private final LevelSources octets = new LevelSources("octets");
  private final SessionTracker sessions;
  private final RecordingCoverage coverage;
  private final CountRecorder counts;
  private final LoadMeasurements measurements = new LoadMeasurements();
  private long clock = Times.NEVER;
  private long lastObservation = Times.NEVER;

  /** Keeps what isn't older than {@code history}, in slots of at least this length. */
  public StreamHistory(Duration slot, Duration history) {
    this(slot, history, Optional.empty());
  }

  /** The same, for sessions that have ended at a given age though no stop says so. */
  public StreamHistory(Duration slot, Duration history, Optional<Duration> lostAfter) {
    this.history = history.toMillis();
    arrivals = new ArrivalCounts(slot.toMillis());
    counter = new CounterSources(arrivals);
    coverage = new RecordingCoverage(arrivals);
    sessions = new SessionTracker(arrivals, coverage, lostAfter);
    counts = new CountRecorder(arrivals, coverage, sessions, this.history, this::coarsen);
  }

  /** Takes an observation with the time at which it became known, or says why it can't. */
  public Optional<Rejection> accept(Observation observation, Instant received) {
    long now = Math.max(clock, received.toEpochMilli());
    Optional<Rejection> rejection =
        ObservationValidator.check(observation, now - history).or(() -> checkSources(observation));
    if (rejection.isEmpty()) {
      record(observation, observation.time().toEpochMilli(), now);
      lastObservation = Math.max(lastObservation, completion(observation, now));
    }
    return rejection;
  }

  /** All the arrivals that were ever accepted. It never decreases. */
  public double arrivals() {
    return arrivals.total();
  }

  /**
   * The slots from the first to the last that has an arrival record, with all that was recorded.
   */
  public History history() {
    SlotRanges.Builder recorded = new SlotRanges.Builder();
    if (coverage.latestSession() != Times.NEVER) {
      SlotGrid grid = arrivals.grid();
      long from =
          coverage.from() < coverage.sessionsFrom() ? coverage.sessionsFrom() : arrivals.first();
      recorded.add(grid.index(from), grid.index(coverage.latestSession()) + 1);
    }
    return view(arrivals.first(), arrivals.end(), recorded.build(), SlotRanges.NONE);
  }

  /**
   * The same slots as a model sees them. Those that were recorded only in part are unknown, such as
   * the slot of a counter's last reading.
   */
  public History wholeSlots() {
    return view(
        arrivals.first(),
        arrivals.end(),
        coverage.recorded(arrivals.grid(), false),
        partialSlots());
  }

  /** The latest stretch of whole slots that is no longer than the history, for a single fit. */
  public SlotHistory latestHistory() {
    long from = Math.max(coverage.from(), arrivals.end() - history);
    return view(from, arrivals.end(), coverage.recorded(grid(), false), partialSlots(), true);
  }

  /** All that is kept, up to the slots that have ended by a time. */
  public HistoryExport export(long now) {
    long from = Math.max(coverage.from(), Math.max(clock, lastObservation) - history);
    long end = grid().index(Math.min(Math.max(now, lastObservation), coverage.latestRecord()));
    long first = Math.min(end, grid().index(from));
    Optional<SlotHistory> slots =
        coverage.latestRecord() == Times.NEVER
            ? Optional.empty()
            : Optional.of(
                new SlotHistory(
                    grid(),
                    first,
                    Math.toIntExact(end - first),
                    arrivals.freeze(),
                    coverage.recorded(grid(), false),
                    partialSlots(),
                    kind(),
                    sessions.durations().freeze(),
                    OddCounts.NONE,
                    SessionCensus.NONE,
                    List.of(),
                    now));
    return new HistoryExport(
        slots, gauges.freeze(), octets.freeze(), measurements.reportedCapacity());
  }

  /** The durations of the finished sessions, in a form that can be fed to a stream twice. */
  public List<DurationSummary> summaries(String stream) {
    return sessions.durations().freeze().get().stream()
        .map(
            halfHour ->
                new DurationSummary(stream, Times.instant(halfHour.start()), halfHour.tallies()))
        .toList();
  }

  /** The time at which an observation could first have been made, and was at the latest. */
  public long completion(Observation observation, long received) {
    long time = observation.time().toEpochMilli();
    long length = 0;
    if (observation instanceof Count count) {
      length = counts.interval(count);
    } else if (observation instanceof FinishedSession session) {
      length = session.duration().toMillis();
    }
    return Math.max(time, Math.min(time + length, received));
  }

  /** Moves on to the time of a forecast, and says when the next is due and how long it waits. */
  public void advance(long now, long nextIssue, long grace) {
    clock = Math.max(clock, now);
    long historyStart = now - history;
    arrivals.forgetBefore(historyStart);
    counter.advance(now, historyStart);
    sessions.advance(now, historyStart, nextIssue, grace);
    measurements.advance(now);
    coverage.forgetBefore(historyStart);
    gauges.forgetBefore(historyStart);
    octets.forgetBefore(historyStart);
  }

  public StreamKind kind() {
    if (isLevel()) {
      return StreamKind.LEVEL;
    }
    if (!coverage.ofSessions()) {
      return StreamKind.COUNTS;
    }
    return sessions.reportedAtEnd() ? StreamKind.FINISHED_SESSIONS : StreamKind.TRACKED_SESSIONS;
  }

  /** The slots that have ended by now. */
  public SlotHistory historyAt(long now) {
    long from = Math.max(coverage.from(), now - history);
    return view(from, now, coverage.recorded(grid(), true), partialSlots(), true);
  }

  /** Whether the readings are of byte counters, so that the load is in bits per second. */
  public boolean inOctets() {
    if (octets.isEmpty() || gauges.isEmpty()) {
      return !octets.isEmpty();
    }
    // With both, a stray reading of the other kind mustn't displace the stream's own.
    return isCurrent(octets, gauges)
        && (!isCurrent(gauges, octets) || octets.first() < gauges.first());
  }

  /** The gauges or the byte counters, whichever give the stream's level. */
  public LevelSources levels() {
    return inOctets() ? octets : gauges;
  }

  /** The level as it is known at a time, safe to read from any thread. */
  public LevelSnapshot levelsAt(long now) {
    return levels().snapshot(now - history, now);
  }

  /** Moves the history to longer slots. */
  public void coarsen(SlotGrid coarser) {
    long from = Math.max(arrivals.first(), arrivals.end() - history);
    arrivals.regrid(
        coarser, view(from, arrivals.end(), coverage.recorded(grid(), false), partialSlots()));
  }

  public SlotGrid grid() {
    return arrivals.grid();
  }

  /** The time between two counts: the slot, unless longer records are coming. */
  public long countInterval() {
    return counts.usualInterval();
  }

  public RecordingCoverage coverage() {
    return coverage;
  }

  public SessionTracker sessions() {
    return sessions;
  }

  public LoadMeasurements measurements() {
    return measurements;
  }

  public long lastObservation() {
    return lastObservation;
  }

  public void save(BlockWriter out) {
    out.whole(clock);
    out.whole(lastObservation);
    arrivals.save(out);
    sessions.save(out);
    coverage.save(out);
    measurements.save(out);
  }

  public void takeChanges(Map<String, byte[]> changes) {
    arrivals.takeChanges(changes);
    counter.takeChanges(changes);
    sessions.takeChanges(changes);
    measurements.takeChanges(changes);
    coverage.takeChanges(changes);
    counts.takeChanges(changes);
    gauges.takeChanges(changes);
    octets.takeChanges(changes);
  }

  /** Drops from memory the stored blocks that weren't read since the last call. */
  public void unload(BlockSource source) {
    arrivals.unload(source);
    sessions.durations().unload(source);
    gauges.unload(source);
    octets.unload(source);
  }

  public Stream<String> blockNames() {
    return Stream.of(
            arrivals.blockNames(),
            counter.blockNames(),
            coverage.blockNames(),
            Stream.of(LongIntervals.BLOCK),
            gauges.blockNames(),
            octets.blockNames(),
            sessions.blockNames(),
            measurements.blockNames())
        .flatMap(names -> names);
  }

  public void restore(BlockReader in, Map<String, byte[]> blocks) {
    clock = in.whole();
    lastObservation = in.whole();
    arrivals.restore(in, blocks);
    sessions.restore(in, blocks);
    coverage.restore(in, blocks);
    counts.restore(blocks);
    measurements.restore(in, blocks);
    counter.restore(blocks);
    gauges.restore(blocks);
    octets.restore(blocks);
  }

  /** A few stray arrivals don't turn an established level stream into a stream of arrivals. */
  private boolean isLevel() {
    if (gauges.isEmpty() && octets.isEmpty()) {
      return false;
    }
    long lastArrival = coverage.latestRecord();
    return lastArrival == Times.NEVER
        || lastArrival < levels().latest() - history
        || (lastArrival - coverage.from() < Times.HOUR
            && coverage.from() - levels().first() > Times.HOUR);
  }

  /** Whether readings have gone on for a while, and weren't left behind by the others. */
  private static boolean isCurrent(LevelSources these, LevelSources others) {
    return others.latest() - Math.max(these.latest(), others.first())
        < Math.max(Times.HOUR, 3 * these.step());
  }

  private Optional<Rejection> checkSources(Observation observation) {
    boolean full =
        (observation instanceof Active active && !gauges.hasRoomFor(active.source()))
            || (observation instanceof OctetReading bytes && !octets.hasRoomFor(bytes.source()))
            || (observation instanceof CounterReading reading
                && !counter.hasRoomFor(reading.source()));
    return full
        ? Optional.of(
            new Rejection(
                Rejection.OUT_OF_RANGE,
                "a stream may have at most "
                    + LevelSources.MAX_SOURCES
                    + " sources in its history"))
        : Optional.empty();
  }

  private void record(Observation observation, long time, long now) {
    if (observation instanceof Count count) {
      counts.record(count, time);
    } else if (observation instanceof CounterReading reading) {
      counter.accept(reading.source(), time, reading.total(), now);
      coverage.sawCount(time, time, false);
    } else if (observation instanceof SessionStart start) {
      coverage.sawStart(time, now);
      sessions.start(StableHash.hash(start.session()), time, now);
    } else if (observation instanceof Observation.SessionUpdate update) {
      Duration age = update.age();
      coverage.sawEnd(Math.min(time, now + SessionTracker.CLOCK_SKEW));
      sessions.update(
          StableHash.hash(update.session()),
          age == null ? Times.NEVER : time - age.toMillis(),
          time,
          now);
    } else if (observation instanceof SessionStop stop) {
      coverage.sawEnd(Math.min(time, now + SessionTracker.CLOCK_SKEW));
      Duration duration = stop.duration();
      long start = duration == null ? Times.NEVER : time - duration.toMillis();
      sessions.stop(
          StableHash.hash(stop.session()), start < now - history ? Times.NEVER : start, time, now);
    } else if (observation instanceof FinishedSession session) {
      recordFinished(session, time, now);
    } else if (observation instanceof AllStopped) {
      sessions.stopAll(time, now);
    } else if (observation instanceof DurationSummary summary) {
      sessions.replaceDurations(time, summary.durations());
    } else if (observation instanceof Active active) {
      recordActive(active, time);
    } else if (observation instanceof OctetReading reading) {
      octets.acceptOctets(reading.source(), time, reading.octets());
    } else if (observation instanceof Capacity capacity) {
      measurements.provision(time, capacity.sessions());
    }
  }

  /** Beside arrivals, a reading also anchors the load that is inferred from them. */
  private void recordActive(Active active, long time) {
    gauges.acceptLevel(active.source(), time, active.sessions());
    if (coverage.latestRecord() == Times.NEVER && time - gauges.first() > Times.HOUR) {
      return;
    }
    if (active.source() == null && time < gauges.latest()) {
      measurements.measure(time, Math.round(active.sessions()));
    } else if (gauges.latest() - time <= Times.MINUTE) {
      measurements.measure(gauges.latest(), Math.round(gauges.total(gauges.latest())));
    }
  }

  private void recordFinished(FinishedSession session, long start, long now) {
    long stop = start + session.duration().toMillis();
    coverage.sawEnd(Math.min(stop, Math.max(start, now)));
    String name = session.session();
    if (name == null) {
      sessions.finishedUnnamed(start, stop, now);
    } else {
      sessions.stop(StableHash.hash(name), start, stop, now);
    }
  }

  private SlotHistory view(long from, long now, SlotRanges recorded, SlotRanges partial) {
    return view(from, now, recorded, partial, false);
  }

  private SlotHistory view(
      long from, long now, SlotRanges recorded, SlotRanges partial, boolean bounded) {
    long end = grid().index(now);
    long first = Math.min(end, grid().index(from));
    return new SlotHistory(
        grid(),
        first,
        Math.toIntExact(end - first),
        arrivals.freeze(),
        recorded,
        partial,
        kind(),
        sessions.durations().freeze(),
        bounded && !coverage.ofSessions() ? arrivals.oddCounts(first, end) : OddCounts.NONE,
        sessions.census(now),
        List.of(),
        now);
  }

  private SlotRanges partialSlots() {
    SlotRanges.Builder partial = new SlotRanges.Builder();
    counter.addPartialSlots(partial);
    coverage.addPartialSlots(grid(), partial);
    if (sessions.reportedAtEnd()) {
      // The sessions that ended in an outage are missing from the slots before it.
      coverage
          .outages()
          .keySet()
          .forEach(
              from ->
                  partial.add(grid().index(from - sessions.longDuration()), grid().index(from)));
    }
    return partial.build();
  }

  /** The capacity that a record last reported, or else the configured one. */
  public OptionalDouble capacityOr(OptionalDouble configured) {
    OptionalLong reported = measurements().capacity();
    return reported.isPresent() ? OptionalDouble.of((double) reported.getAsLong()) : configured;
  }
}
