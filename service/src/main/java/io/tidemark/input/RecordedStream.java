package io.tidemark.input;

import io.tidemark.api.BadInputException;
import io.tidemark.api.decode.Observation;
import io.tidemark.api.decode.Observation.Count;
import io.tidemark.api.decode.Observation.CounterReading;
import io.tidemark.api.decode.Observation.DurationSummary;
import io.tidemark.api.decode.Observation.FinishedSession;
import io.tidemark.api.decode.Observation.SessionStart;
import io.tidemark.api.decode.Observation.SessionStop;
import io.tidemark.engine.settings.DurationText;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.input.check.StreamCheck;
import io.tidemark.input.check.StreamContents;
import io.tidemark.input.file.SourceLog;
import io.tidemark.input.slots.CountGrid;
import io.tidemark.input.slots.LevelSlot;
import io.tidemark.input.slots.OverlapDetector;
import io.tidemark.input.sort.SpoolEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * One stream's observations, in the order in which they became known. Any threads may go through
 * them, any number of times, while the recording is open.
 *
 * <p>Counts come as one for each slot, at the slot's end; the slots may be off the clock. A
 * finished session comes at its end if sessions are reported then, and else as a start and a stop.
 */
public final class RecordedStream implements Iterable<ReceivedObservation> {
  private static final long MAX_SLOTS = 20_000_000;
  private static final long MAX_SPARSE_SLOTS = 600_000;
  private static final long MAX_SLOTS_PER_RECORD = 60;

  private record Span(Instant start, Instant end) {}

  private final String name;
  private final StreamContents contents;
  private final Iterable<SpoolEntry> entries;
  private final boolean reportedAtEnd;
  private final CountGrid grid;
  private final OverlapDetector overlaps;
  private @Nullable Span span;

  RecordedStream(
      String name,
      StreamContents contents,
      Iterable<SpoolEntry> entries,
      ReadOptions options,
      List<SourceLog> sources,
      Consumer<String> warnings) {
    this.name = name;
    this.contents = contents;
    this.entries = entries;
    this.reportedAtEnd = options.reportedAtEnd() && contents.has(FinishedSession.class);
    Duration configured = options.slots().apply(name);
    this.grid =
        new CountGrid(
            contents.has(Count.class) ? entries : List.of(),
            contents.isLevel() ? LevelSlot.of(entries, configured) : configured,
            options.rates(),
            options.stampedAtEnd());
    if (grid.slot().compareTo(Duration.ofDays(1)) > 0) {
      throw new BadInputException(
          "the counts of stream "
              + name
              + " are "
              + DurationText.format(grid.slot())
              + " apart, but a slot is at most a day; if their interval is shorter, give --interval");
    }
    if (contents.span().dividedBy(grid.slot()) > MAX_SLOTS) {
      throw new BadInputException(
          "stream "
              + name
              + " spans "
              + contents.span().toDays()
              + " days, which is over "
              + MAX_SLOTS
              + " slots; check its times");
    }
    List<String> forms =
        Stream.of(
                Map.entry(Count.class, "counts"),
                Map.entry(CounterReading.class, "counter readings"),
                Map.entry(FinishedSession.class, "sessions"))
            .filter(form -> contents.has(form.getKey()))
            .map(Map.Entry::getValue)
            .toList();
    if (forms.size() > 1) {
      warnings.accept(
          "stream "
              + name
              + " has both "
              + String.join(" and ", forms)
              + ", which add up where they overlap; if they are of the same traffic, export it in one form");
    }
    boolean measured =
        contents.has(Count.class) || contents.has(CounterReading.class) || contents.isLevel();
    this.overlaps =
        measured || contents.severalSources()
            ? new StreamCheck(name, grid, contents.listsEveryArrival(), warnings)
                .run(entries, sources)
            : new OverlapDetector(false);
  }

  public String name() {
    return name;
  }

  /** The interval of the stream's counts or of its levels, or else the slot of its settings. */
  public Duration slot() {
    return grid.slot();
  }

  /** Whether the stream has readings of its load and no arrivals, and so needs no holding time. */
  public boolean isLevel() {
    return contents.isLevel();
  }

  /** Whether the stream has byte counters, so that its load is in bits per second. */
  public boolean hasOctets() {
    return contents.has(Observation.OctetReading.class);
  }

  /** Whether sessions become known only when they end. */
  public boolean reportedAtEnd() {
    return reportedAtEnd;
  }

  /** Whether the records tell how long sessions last. */
  public boolean hasDurations() {
    return contents.has(FinishedSession.class)
        || contents.has(SessionStop.class)
        || contents.has(DurationSummary.class);
  }

  /**
   * Refuses a stream of few records over years, since going through its empty slots would take
   * hours and show nothing.
   */
  public void requireDense() {
    long slots = contents.span().dividedBy(grid.slot());
    if (slots > MAX_SPARSE_SLOTS && contents.records() * MAX_SLOTS_PER_RECORD < slots) {
      throw new BadInputException(
          "stream "
              + name
              + " has only "
              + contents.records()
              + " records in "
              + contents.span().toDays()
              + " days, which is too sparse to replay; check its times, or cut it to its last year");
    }
  }

  /** When the first observation became known. */
  public Instant start() {
    return span().start();
  }

  /** When the last arrival, or a level stream's last reading, became known. */
  public Instant end() {
    return span().end();
  }

  @Override
  public Iterator<ReceivedObservation> iterator() {
    return timeline(reportedAtEnd);
  }

  /** The records with the earliest times. A count has its slot, and is no longer a rate. */
  List<Observation> earliest(int records) {
    return StreamSupport.stream(entries.spliterator(), false)
        .<Observation>mapMulti(
            (entry, found) -> {
              if (entry.observation() instanceof Count count) {
                found.accept(
                    new Count(
                        name,
                        grid.slotOf(count, entry.file()),
                        grid.arrivals(count, entry.file()),
                        grid.slot(),
                        false));
              } else if (entry.observation() != null) {
                found.accept(entry.observation());
              }
            })
        .limit(records)
        .toList();
  }

  Iterator<ReceivedObservation> timeline(boolean sessionsAtEnd) {
    return new ObservationSequencer(
        name, entries.iterator(), grid, overlaps, sessionsAtEnd, contents);
  }

  /**
   * The settings with this recording's slot. Where each row gives a whole session, no stop is lost.
   */
  public StreamSettings adapt(StreamSettings configured) {
    StreamSettings slotted = configured.with(Map.of("slot", slot()));
    boolean whole = hasOnlyFinishedSessions() && !contents.has(Observation.SessionStart.class);
    return whole && configured.lostAfter().isEmpty()
        ? slotted.with(Map.of("lost-after", "400d"))
        : slotted;
  }

  /** Whether every duration comes from a record that gives both a start and a length. */
  boolean hasOnlyFinishedSessions() {
    return contents.has(FinishedSession.class)
        && !contents.has(SessionStop.class)
        && !contents.has(DurationSummary.class);
  }

  private synchronized Span span() {
    if (span == null) {
      Instant first = null;
      Instant last = Instant.MIN;
      Instant lastArrival = null;
      for (ReceivedObservation known : this) {
        first = first == null ? known.at() : first;
        last = known.at();
        Observation observation = known.observation();
        if (observation instanceof Count
            || observation instanceof CounterReading
            || observation instanceof SessionStart
            || observation instanceof FinishedSession
            || observation instanceof Observation.SessionUpdate
            || (isLevel() && !(observation instanceof Observation.Capacity))) {
          lastArrival = last;
        }
      }
      span = new Span(Objects.requireNonNull(first), lastArrival == null ? last : lastArrival);
    }
    return span;
  }
}
