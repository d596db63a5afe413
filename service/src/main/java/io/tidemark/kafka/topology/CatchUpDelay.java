package io.tidemark.kafka.topology;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Holds a round of ticks back while old records are still being read. A service that has fallen
 * behind would otherwise forecast each minute that it missed, and stay behind for long.
 */
final class CatchUpDelay {
  private static final Duration MAX_LAG = Duration.ofSeconds(10);

  /** A clock that is wrong makes all records look old, so the ticks must come some time. */
  private static final Duration MAX_DELAY = Duration.ofSeconds(20);

  /** Records come in batches, so a shorter pause doesn't show that all have been read. */
  private static final Duration MIN_PAUSE = Duration.ofSeconds(2);

  private Instant latest = Instant.MIN;
  private Instant lastProgress = Instant.MIN;
  private @Nullable Instant delayedSince;

  /** Whether to wait for a later watermark than this one. */
  boolean holds(Instant watermark, Instant now) {
    if (watermark.isAfter(latest)) {
      latest = watermark;
      lastProgress = now;
    }
    Instant since = delayedSince == null ? now : delayedSince;
    boolean holds =
        watermark.plus(MAX_LAG).isBefore(now)
            && lastProgress.plus(MIN_PAUSE).isAfter(now)
            && since.plus(MAX_DELAY).isAfter(now);
    delayedSince = holds ? since : null;
    return holds;
  }
}
