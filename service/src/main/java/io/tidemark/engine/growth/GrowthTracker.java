package io.tidemark.engine.growth;

import io.tidemark.api.decode.Observation;
import io.tidemark.engine.history.LoadReadings;
import io.tidemark.engine.history.StreamHistory;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.state.StableHash;
import io.tidemark.engine.time.Times;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.Predicate;

/**
 * Keeps a live stream's weekly busy loads, and their forecast. The weeks that lie wholly in the
 * history are measured after a late record or a change of settings, so corrections and events take
 * effect, and the latest of them daily. Earlier weeks keep their figure, or get one from {@link
 * OlderRecords}. It is for one thread.
 */
public final class GrowthTracker {
  private static final String BLOCK = "growth";

  private final StreamSettings settings;
  private final Weeks weeks;
  private final long stagger;
  private final OlderRecords older;
  private final MemberWeeks members = new MemberWeeks();
  private BusyLoads loads = BusyLoads.NONE;
  private long nextMeasurement = Times.NEVER;

  /** The start of the week in which the last measurement was made. */
  private long measuredUntil = Times.NEVER;

  private boolean changed;
  private Growth growth = Growth.UNKNOWN;
  private boolean outdated = true;

  /** The stagger is the time of day, in UTC, of the daily measurement. */
  public GrowthTracker(StreamSettings settings, long stagger) {
    this.settings = settings;
    this.stagger = stagger;
    weeks = new Weeks(settings.zone());
    older = new OlderRecords(settings, this::set);
  }

  /** Whether it could use a record that is too old for the history. */
  public boolean acceptOlder(Observation observation, long received) {
    return older.accept(observation, received);
  }

  /** Sees a record that the history has accepted. */
  public void noteRecord(Observation observation, long received) {
    older.follow(observation, received);
    if (observation.time().toEpochMilli() < measuredUntil) {
      requestMeasurement();
    }
  }

  /** Takes the weeks of a member of this group, which has just told its whole history. */
  public void acceptMember(String member, BusyLoads weeks) {
    members.put(member, weeks);
    requestMeasurement();
  }

  /** Says that some streams may have left this group. */
  public void retainMembers(Predicate<String> isMember) {
    members.retain(isMember);
    requestMeasurement();
  }

  private void requestMeasurement() {
    changed |= nextMeasurement != Times.NEVER;
    nextMeasurement = Times.NEVER;
  }

  /** Says what time it is, after the history has been told. */
  public void advance(StreamHistory history, long now) {
    advance(now, week -> WeekLoads.measure(history, settings, week, now));
  }

  /** The same for a group. */
  public void advance(LoadReadings readings, long now) {
    advance(now, week -> WeekLoads.read(readings, settings, week));
  }

  private void advance(long now, LongFunction<Optional<WeekLoads>> measure) {
    older.advance(now);
    long present = weeks.of(now);
    if (now >= nextMeasurement) {
      long first = weeks.of(now - settings.history().toMillis() - 1) + 1;
      if (nextMeasurement != Times.NEVER) {
        // Sessions that end now can still change the latest week's holding times.
        first = Math.max(first, weeks.of(measuredUntil) - 1);
      }
      for (long week = first; week < present; week++) {
        long measured = week;
        measure.apply(week).ifPresent(found -> set(measured, found));
      }
      measuredUntil = weeks.start(present);
      nextMeasurement = Times.floor(now - stagger, Times.DAY) + stagger + Times.DAY;
      outdated = true;
      changed = true;
    }
    if (outdated || growth.comingWeek() != present + 1) {
      BusyLoads past = members.extend(loads);
      if (growth.comingWeek() != present + 1 || !growth.past().equals(past)) {
        growth = Growth.of(past, present + 1);
      }
      outdated = false;
    }
  }

  /** As of the last {@link #advance}. */
  public Growth growth() {
    return growth;
  }

  public void takeChanges(Map<String, byte[]> changes) {
    if (changed) {
      BlockWriter out = new BlockWriter();
      out.whole(nextMeasurement);
      out.whole(measuredUntil);
      out.word(fingerprint());
      loads.save(out);
      changes.put(BLOCK, out.toBytes());
      changed = false;
    }
    older.takeChanges(changes);
    members.takeChanges(changes);
  }

  public void restore(Map<String, byte[]> blocks) {
    BlockReader.find(blocks, BLOCK)
        .ifPresent(
            in -> {
              nextMeasurement = in.whole();
              measuredUntil = in.whole();
              if (in.word() != fingerprint()) {
                requestMeasurement();
              }
              loads = BusyLoads.restore(in);
            });
    older.restore(blocks);
    members.restore(blocks);
  }

  /** Of the settings that a week's figure depends on. */
  private long fingerprint() {
    return StableHash.hash(
        List.of(settings.zone(), settings.holding(), settings.events()).toString());
  }

  private void set(long week, WeekLoads measured) {
    loads = loads.with(week, measured.busy());
    outdated = true;
    changed = true;
  }
}
