package io.tidemark.api.fit;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/** A view of a stream's past slots, valid during the call that it is passed to. */
public interface History {
  /** The start of the first slot. */
  Instant start();

  Duration slot();

  /** The number of slots, unknown ones included. All of them have ended. */
  int slots();

  /** The arrivals in the slot with this index, or NaN if they are unknown. */
  double arrivals(int index);

  /** The same for the slots from one index up to another, which may be much quicker. */
  default double[] arrivals(int from, int until) {
    double[] arrivals = new double[until - from];
    Arrays.setAll(arrivals, index -> arrivals(from + index));
    return arrivals;
  }

  /** Whether sessions become known only when they end, which leaves the newest slots incomplete. */
  boolean reportedAtEnd();

  /** How long the sessions lasted, in groups. It is empty for a stream of counts alone. */
  List<Durations> durations();

  default Instant end() {
    return start().plus(slot().multipliedBy(slots()));
  }

  /**
   * Sessions that began within about half an hour of one another, and lasted about equally long.
   *
   * @param began about when they began
   * @param seconds their mean duration
   * @param ended false if they are known only to have lasted at least that long
   */
  record Durations(Instant began, double seconds, long sessions, boolean ended) {}
}
