package io.tidemark.engine.calibration;

import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;
import java.util.Arrays;
import java.util.List;

/**
 * How often the load would have exceeded a capacity, had its margin been stretched by each of a
 * range of factors. Older marks fade.
 *
 * <p>The worst incident is left out, since one is no reason for weeks of wide margins. An incident
 * is a run of marks that no factor would have covered, or a long run above the plain margin.
 */
final class ExceedanceCounts {
  private static final int FACTORS = 33;

  /** In marks that were checked, so that a gap wipes nothing out. */
  private static final double HALF_LIFE = 7.0 * Times.DAY / Times.MARK;

  private static final float DECAY = (float) Math.pow(0.5, 1 / HALF_LIFE);

  /** A run of misses is an incident as a whole if this many of them are wild. */
  private static final double WILD_RUN = 0.5 * Times.HOUR / Times.MARK;

  /** So it is if it lasts this many marks. */
  private static final double LONG_RUN = 6.0 * Times.HOUR / Times.MARK;

  /** Misses belong to one cluster until this many marks lie between them. */
  private static final double CLUSTER_GAP = 3.0 * Times.HOUR / Times.MARK;

  private static final float[] NO_COUNTS = new float[FACTORS];

  /** The factors that are tried, evenly spaced in their logarithm. */
  enum Range {
    /** For a model's margin, which is about right. */
    NARROW(0.3, 6, 6),
    /** For a margin that is only a scale. */
    WIDE(0.02, 3, 20);

    private final double first;
    private final double step;

    /** The index of the factor beyond which a load is no ordinary miss. */
    private final int wild;

    Range(double least, double wildFactor, double most) {
      first = Math.log(least);
      step = Math.log(most / least) / (FACTORS - 1);
      wild = (int) Math.round(Math.log(wildFactor / least) / step);
    }
  }

  private final Range range;
  private final float[] exceeded = new float[FACTORS];
  private float marks;

  /** The marks in a row, up to the latest, that were above the plain margin. */
  private float runLength;

  /** The separate periods with marks above the plain margin, and the marks since the last. */
  private float clusters;

  private float calm;

  private float[] run = NO_COUNTS;
  private float[] excused = NO_COUNTS;

  ExceedanceCounts(Range range) {
    this.range = range;
  }

  /** Counts one mark. */
  void add(Occupancy load, double centre, double margin) {
    marks = marks * DECAY + 1;
    boolean above = TailInterpolation.outage(load, centre + margin, Basis.TIME) > 0.5;
    runLength = above ? runLength + 1 : 0;
    clusters = clusters * DECAY + (above && calm >= CLUSTER_GAP ? 1 : 0);
    calm = above ? 0 : calm + 1;
    if (!above) {
      run = NO_COUNTS;
    } else if (run == NO_COUNTS) {
      run = new float[FACTORS];
    }
    double stretched = margin * Math.exp(range.first);
    double ratio = Math.exp(range.step);
    double chance = 1;
    for (int factor = 0; factor < FACTORS; factor++, stretched *= ratio) {
      chance = chance > 1e-5 ? TailInterpolation.outage(load, centre + stretched, Basis.TIME) : 0;
      float count = (float) chance;
      exceeded[factor] = exceeded[factor] * DECAY + count;
      if (above) {
        run[factor] = run[factor] * DECAY + count;
      }
    }
    excuse();
  }

  /** The logarithm of the factor at which the load would have been above this share of the time. */
  double logFactor(double risk) {
    if (marks == 0) {
      return 0;
    }
    double allowed = risk * marks;
    int enough = 0;
    while (enough < FACTORS && misses(enough) > allowed) {
      enough++;
    }
    if (enough == 0 || enough == FACTORS) {
      return range.first + Math.max(0, enough - 1) * range.step;
    }
    // Tails fall about exponentially. The small term keeps a count of 0 from ending the step at
    // once.
    double small = allowed / 4;
    double before = misses(enough - 1) + small;
    double share =
        Math.log(before / (allowed + small)) / Math.log(before / (misses(enough) + small));
    return range.first + (enough - 1 + share) * range.step;
  }

  /** The time that the counts stand for. */
  double days() {
    return (double) marks * Times.MARK / Times.DAY;
  }

  double clusters() {
    return clusters;
  }

  void save(BlockWriter out) {
    out.number(marks);
    out.number(runLength);
    out.number(clusters);
    out.number(calm);
    for (float[] counts : List.of(exceeded, run, excused)) {
      out.flag(counts != NO_COUNTS);
      if (counts != NO_COUNTS) {
        FloatCoding.write(out, counts);
      }
    }
  }

  void restore(BlockReader in) {
    marks = (float) in.number();
    runLength = (float) in.number();
    clusters = (float) in.number();
    calm = (float) in.number();
    in.flag();
    FloatCoding.read(in, exceeded);
    run = in.flag() ? FloatCoding.read(in, new float[FACTORS]) : NO_COUNTS;
    excused = in.flag() ? FloatCoding.read(in, new float[FACTORS]) : NO_COUNTS;
  }

  /** Reads the first release's layout, in which an incident was one number for all factors. */
  void restoreFirstLayout(BlockReader in) {
    marks = (float) in.number();
    in.number();
    excused = new float[FACTORS];
    Arrays.fill(excused, (float) in.number());
    FloatCoding.read(in, exceeded);
  }

  private void excuse() {
    boolean whole = runLength >= LONG_RUN || run[range.wild] >= WILD_RUN;
    if (excused == NO_COUNTS) {
      if (!whole && run[FACTORS - 1] == 0) {
        return;
      }
      excused = new float[FACTORS];
    }
    for (int factor = 0; factor < FACTORS; factor++) {
      excused[factor] = Math.max(excused[factor] * DECAY, run[whole ? factor : FACTORS - 1]);
    }
  }

  private double misses(int factor) {
    return Math.max(0, exceeded[factor] - excused[factor]);
  }
}
