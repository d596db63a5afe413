package io.tidemark.engine.status;

import io.tidemark.engine.history.RecordingCoverage;
import io.tidemark.engine.history.SlotHistory;
import io.tidemark.engine.history.StreamKind;
import io.tidemark.engine.time.Times;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Says where a stream's counts or sessions leave its load in doubt. */
public final class ArrivalDiagnostics {
  /** How long a past fault is still told of. */
  private static final long REMEMBERED = Times.DAY;

  private static final double MAX_UNRECORDED_SHARE = 0.1;
  private static final int MIN_DAYS = 2;
  private static final int MAX_DAYS = 8;
  private static final int HALF_HOURS = 48;

  private ArrivalDiagnostics() {}

  /**
   * The faults that the records show.
   *
   * @param unrecordedShare the share of the load now that the model fills in
   */
  public static List<String> warnings(
      RecordingCoverage coverage, SlotHistory history, double unrecordedShare) {
    List<String> warnings = new ArrayList<>();

    long since = history.now() - REMEMBERED;
    Map.Entry<Long, Double> odd = history.odd().counts().lastEntry();
    if (odd != null && history.grid().start(odd.getKey() + 1) >= since) {
      warnings.add(
          "The count of %s at %s is far above all others, and is taken as %s unless the surge goes on. Correct it with a replace record if it is false."
              .formatted(
                  Diagnostics.number(odd.getValue()),
                  Diagnostics.time(history.grid().start(odd.getKey())),
                  Diagnostics.number(history.odd().bound())));
    }
    Map.Entry<Long, Long> outage = coverage.outages().lastEntry();
    if (outage != null && outage.getValue() >= since) {
      warnings.add(
          "No sessions were recorded from %s to %s, which looks like an outage of the collector. That time is unknown, and the sessions in progress since are partly estimated."
              .formatted(Diagnostics.time(outage.getKey()), Diagnostics.time(outage.getValue())));
    } else if (unrecordedShare > MAX_UNRECORDED_SHARE) {
      warnings.add(
          "Many sessions began while nothing was recorded, so the load is partly an estimate. Interim updates, or readings of active, would make it exact.");
    }
    if (history.census().lostShare() > 0) {
      warnings.add(
          "Some sessions have no stop, and are far older than any that ended. They are taken to have ended; if they last that long, the load is too low, so set lost-after.");
    }
    return warnings;
  }

  public static String zeroDurations() {
    return "Nearly all sessions have a duration of 0, so the load is near 0 too. The records probably lack their start or end times: have the exporter send both, or set holding.";
  }

  /** Names the longest part of the day for which no recent day has a count. */
  public static Optional<String> unrecordedHours(SlotHistory history, ZoneId zone) {
    long slot = history.grid().slot();
    if (history.kind() != StreamKind.COUNTS
        || slot > Times.HOUR
        || history.slots() * slot < MIN_DAYS * Times.DAY) {
      return Optional.empty();
    }
    BitSet recorded = new BitSet();
    long halfHour = Times.DAY / HALF_HOURS;
    for (long time = Times.floor(history.now(), halfHour);
        time >= Math.max(history.startTime(), history.now() - MAX_DAYS * Times.DAY)
            && recorded.cardinality() < HALF_HOURS;
        time -= halfHour) {
      boolean known = false;
      for (long index = history.grid().index(time);
          !known && history.grid().start(index) < time + halfHour;
          index++) {
        known = !Double.isNaN(history.inSlot(index));
      }
      if (known) {
        recorded.set(
            Times.instant(time).atZone(zone).toLocalTime().toSecondOfDay()
                / (int) (halfHour / Times.SECOND));
      }
    }
    int longest = 0;
    int end = 0;
    for (int index = 0, run = 0; index < 2 * HALF_HOURS && !recorded.isEmpty(); index++) {
      run = recorded.get(index % HALF_HOURS) ? 0 : run + 1;
      end = run > longest ? index + 1 : end;
      longest = Math.max(longest, run);
    }
    return longest < 2
            || history.now() - history.knownUntil(history.now() - 4 * Times.DAY) >= 4 * Times.DAY
        ? Optional.empty()
        : Optional.of(
            "No recent day has a count from %s to %s (%s), so the forecasts for these hours are guesses from the others. If there is no traffic then, send counts of 0."
                .formatted(
                    LocalTime.MIDNIGHT.plusMinutes(30L * (end - longest)),
                    LocalTime.MIDNIGHT.plusMinutes(30L * end),
                    zone.getId()));
  }
}
