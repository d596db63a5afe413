package io.tidemark.engine.load;

import io.tidemark.api.model.Cohort;
import io.tidemark.api.model.HoldingLaw;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what holding laws said of ages. Each forecast asks about the same few dozen, and a law
 * such as the lognormal is costly to evaluate.
 *
 * <p>All streams share it, so its size is fixed. An entry is immutable and holds its whole
 * question, so threads need no lock, and the answers don't depend on what was asked before.
 */
public final class SurvivalCache {
  private static final int BITS = 14;
  private static final @Nullable Entry[] ENTRIES = new Entry[1 << BITS];

  private record Entry(HoldingLaw law, double youngest, double oldest, double survival) {}

  private SurvivalCache() {}

  /** The chance that one of a cohort is in progress now. */
  static double survival(Cohort cohort) {
    return cohort.kind() == Cohort.Kind.IN_PROGRESS
        ? 1
        : survival(cohort.holding(), cohort.youngest(), cohort.oldest());
  }

  /** The share of a law's mean that lies beyond an age, good to about fifteen decimals. */
  public static double shareBeyond(HoldingLaw law, double age) {
    // The time spent up to an age is that age times the mean survival until then.
    return Math.max(0, 1 - age * survival(law, 0, age) / law.mean());
  }

  /** The chance of outlasting an age that is evenly spread between two, in seconds. */
  @SuppressWarnings(
      "ReferenceEquality") // Comparing learnt laws by value would cost more than it saves.
  static double survival(HoldingLaw law, double youngest, double oldest) {
    long hash = (31L * System.identityHashCode(law) + (long) youngest) * 8191 + (long) oldest;
    int place = (int) ((hash * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - BITS));
    Entry entry = ENTRIES[place];
    if (entry == null
        || entry.law() != law
        || entry.youngest() != youngest
        || entry.oldest() != oldest) {
      entry =
          new Entry(
              law,
              youngest,
              oldest,
              new Cohort(Cohort.Kind.ARRIVED, 1, youngest, oldest, law).survival(0));
      ENTRIES[place] = entry;
    }
    return entry.survival();
  }
}
