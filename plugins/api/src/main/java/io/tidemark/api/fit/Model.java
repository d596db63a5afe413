package io.tidemark.api.fit;

import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.Traffic;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;

/** What a fitter has learnt of one stream. It is immutable. */
public interface Model {
  /**
   * The arrivals not yet seen, up to the horizon, in the light of the latest history.
   *
   * <p>The projection starts where the last known slot ends, or as long ago as still matters. For
   * sessions that are reported at their end, it covers all that may be in progress.
   *
   * @param history as it stands now, which may reach past the one that was fitted
   * @param now not before the history's end
   */
  Projection project(History history, Instant now, Duration horizon);

  /**
   * The same for answers at these leads only, which ascend. The windows may be coarse where no lead
   * follows soon.
   */
  default Projection project(History history, Instant now, List<Duration> leads) {
    // A little beyond the last lead, which may be zero or the start of a window.
    return project(history, now, leads.get(leads.size() - 1).plusSeconds(1));
  }

  /** The holding law of sessions that arrive at this time. */
  HoldingLaw holdingAt(Instant arrival);

  /** The arrivals that the calendar alone expects between two times. */
  double expectedArrivals(Instant from, Instant to);

  /** The traffic of an ordinary cycle, on the stream's local clock. */
  Traffic traffic();

  /** The local time at which {@link #traffic} has its time 0. */
  LocalDateTime origin();

  /** The model as bytes for {@link Fitter#restore}, beginning with a format version. */
  byte[] save();
}
