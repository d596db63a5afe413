package io.tidemark.engine.explain;

import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The breakdowns of the last few half hours, by horizon and for the first ε. It is immutable. It
 * isn't stored, so for about an hour after a restart no change can be named.
 */
public final class RecentBreakdowns {
  public static final RecentBreakdowns NONE = new RecentBreakdowns(new TreeMap<>());

  private static final long SPACING = Times.HOUR / 2;

  private final NavigableMap<Long, Deferred> byIssue;

  private RecentBreakdowns(NavigableMap<Long, Deferred> byIssue) {
    this.byIssue = byIssue;
  }

  /** Each stream has its own five minutes of the half hour, so that a fleet's work is spread. */
  public boolean isDue(long now, long stagger) {
    long due = Times.floor(now - stagger, SPACING) + stagger;
    return byIssue.isEmpty() ? now - due < Times.MARK : byIssue.lastKey() < due;
  }

  /** Adds breakdowns that are worked out on first use, which in a replay never comes. */
  public RecentBreakdowns plus(long now, Supplier<Map<Duration, Breakdown>> breakdowns) {
    NavigableMap<Long, Deferred> kept =
        new TreeMap<>(byIssue.tailMap(now - Times.HOUR - SPACING / 2, true));
    kept.put(now, new Deferred(breakdowns));
    return new RecentBreakdowns(kept);
  }

  /** The one from between three quarters of an hour and an hour and a quarter ago. */
  public Optional<Breakdown> anHourBefore(long now, Duration horizon) {
    return Optional.ofNullable(byIssue.floorEntry(now - Times.HOUR + SPACING / 2))
        .filter(entry -> now - entry.getKey() <= Times.HOUR + SPACING / 2)
        .map(entry -> entry.getValue().get().get(horizon));
  }

  /** Works them all out now, which frees the forecasts that they come from. */
  public void resolve() {
    byIssue.values().forEach(Deferred::get);
  }

  private static final class Deferred {
    private @Nullable Supplier<Map<Duration, Breakdown>> source;
    private Map<Duration, Breakdown> breakdowns = Map.of();

    Deferred(Supplier<Map<Duration, Breakdown>> source) {
      this.source = source;
    }

    synchronized Map<Duration, Breakdown> get() {
      Supplier<Map<Duration, Breakdown>> pending = source;
      // Tried only once, so that a failing solver doesn't keep the forecast in memory.
      source = null;
      if (pending != null) {
        breakdowns = Map.copyOf(pending.get());
      }
      return breakdowns;
    }
  }
}
