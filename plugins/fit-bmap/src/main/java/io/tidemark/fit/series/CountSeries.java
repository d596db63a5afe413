package io.tidemark.fit.series;

import io.tidemark.api.fit.History;
import io.tidemark.api.model.HoldingLaw;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/**
 * Arrivals in equal steps of time.
 *
 * @param start of the first step, in epoch seconds
 * @param step its length in seconds
 * @param arrivals 0 where nothing is known
 * @param exposure the share of each step's arrivals that can have been counted: 0 in a gap
 */
@SuppressWarnings("ArrayRecordComponent") // a kernel's working data, which is never compared
public record CountSeries(long start, long step, double[] arrivals, double[] exposure) {
  private static final int SPIKE_BLOCKS = 24;
  private static final int SPIKE_RANK = 3;
  private static final double MIN_SEEN = 0.01;

  /** The last known slot and those within reach before it. There are none if none is known. */
  public static CountSeries of(History history, long reach) {
    long slot = Math.max(1, history.slot().toSeconds());
    int end = history.slots();
    while (end > 0 && Double.isNaN(history.arrivals(end - 1))) {
      end--;
    }
    int first = (int) Math.max(0, end - Math.max(1, reach / slot));
    double[] arrivals = history.arrivals(first, end);
    double[] exposure = new double[end - first];
    for (int index = 0; index < arrivals.length; index++) {
      if (Double.isNaN(arrivals[index])) {
        arrivals[index] = 0;
      } else {
        exposure[index] = 1;
      }
    }
    return new CountSeries(
        history.start().getEpochSecond() + first * slot, slot, arrivals, exposure);
  }

  public int size() {
    return arrivals.length;
  }

  public long time(int index) {
    return start + index * step;
  }

  public long end() {
    return time(size());
  }

  /** How many of these steps make up at least this many seconds. */
  public int stepsIn(long seconds) {
    return (int) Math.max(1, (seconds + step - 1) / step);
  }

  /** The same counts in longer steps, the last of which ends where these do. */
  public CountSeries merged(int factor) {
    if (factor == 1) {
      return this;
    }
    int size = (size() + factor - 1) / factor;
    double[] sums = new double[size];
    double[] shares = new double[size];
    for (int group = size - 1, end = size(); group >= 0; group--, end -= factor) {
      double sum = 0;
      double share = 0;
      for (int index = Math.max(0, end - factor); index < end; index++) {
        sum += arrivals[index];
        share += exposure[index];
      }
      sums[group] = sum;
      shares[group] = share / factor;
    }
    return new CountSeries(end() - size * step * factor, step * factor, sums, shares);
  }

  /** The steps from one index, or from the first, to before another. */
  public CountSeries between(int from, int to) {
    int first = Math.max(0, from);
    return new CountSeries(
        time(first),
        step,
        Arrays.copyOfRange(arrivals, first, to),
        Arrays.copyOfRange(exposure, first, to));
  }

  public CountSeries last(int steps) {
    return between(size() - steps, size());
  }

  /** The same arrivals, as if each step had been watched this many times as long. */
  public CountSeries withExposureTimes(double[] factors) {
    return new CountSeries(
        start,
        step,
        arrivals,
        IntStream.range(0, size())
            .mapToDouble(index -> exposure[index] * factors[index])
            .toArray());
  }

  /**
   * Where sessions are reported at their end, only the share that has ended by now has been seen.
   * Modifies these counts, back to the reach in seconds.
   */
  public void allowForUnreported(long now, long reach, LongFunction<HoldingLaw> holdingAt) {
    for (int index = size() - 1; index >= 0 && now - time(index + 1) < reach; index--) {
      double age = (double) (now - time(index)) - (double) step / 2;
      exposure[index] *= Math.max(MIN_SEEN, 1 - holdingAt.apply(time(index)).survival(age));
    }
  }

  /** These counts, with any above a limit cut down to it unless those before it were as wild. */
  public CountSeries withoutLoneSpikes(double limit) {
    double[] calm = arrivals;
    for (int index = 0; index < calm.length; index++) {
      if (calm[index] > limit) {
        calm = calm == arrivals ? arrivals.clone() : calm;
        double before = index < 2 ? 0 : Math.min(arrivals[index - 1], arrivals[index - 2]);
        calm[index] = Math.min(calm[index], Math.max(limit, 3 * before));
      }
    }
    return new CountSeries(start, step, calm, exposure);
  }

  /** What is expected to have been counted in each step. */
  public double[] expected(ExpectedArrivals usual) {
    double[] expected = usual.inSteps(start, step, size());
    for (int index = 0; index < expected.length; index++) {
      expected[index] *= exposure[index];
    }
    return expected;
  }

  /** Whether all of a step's arrivals were counted. */
  public boolean isWhole(int index) {
    return exposure[index] >= 1;
  }

  /** These counts, each divided by its own number. */
  public CountSeries dividedBy(double[] divisors) {
    double[] quotients = new double[size()];
    Arrays.setAll(quotients, index -> arrivals[index] / divisors[index]);
    return new CountSeries(start, step, quotients, exposure);
  }

  /** Makes the steps that start between two times unknown. Modifies these counts. */
  public void hide(long from, long to) {
    for (int index = size() - 1; index >= 0 && time(index) >= from; index--) {
      if (time(index) < to) {
        arrivals[index] = 0;
        exposure[index] = 0;
      }
    }
  }

  /** Makes holidays unknown, unless nothing else is known. Modifies these counts. */
  public void hideHolidays(LocalClock clock) {
    IntPredicate holiday = index -> clock.type(clock.day(time(index))) == LocalClock.HOLIDAY;
    if (IntStream.range(0, size()).anyMatch(index -> exposure[index] > 0 && !holiday.test(index))) {
      IntStream.range(0, size())
          .filter(holiday)
          .forEach(
              index -> {
                arrivals[index] = 0;
                exposure[index] = 0;
              });
    }
  }

  /**
   * Cuts down counts far above any level that the stream has reached on three separate occasions,
   * so that one incident isn't learnt as usual traffic. Modifies these counts.
   *
   * @param levels of the traffic in each step, which are allowed for
   */
  public void trimSpikes(double[] levels) {
    int[] known = IntStream.range(0, size()).filter(index -> exposure[index] > 0).toArray();
    if (known.length < SPIKE_BLOCKS) {
      return;
    }
    double[] peaks = new double[SPIKE_BLOCKS];
    for (int position = 0; position < known.length; position++) {
      int block = (int) ((long) position * SPIKE_BLOCKS / known.length);
      peaks[block] = Math.max(peaks[block], arrivals[known[position]] / levels[known[position]]);
    }
    Arrays.sort(peaks);
    double ceiling = 3 * peaks[SPIKE_BLOCKS - SPIKE_RANK] + 10;
    Arrays.setAll(arrivals, index -> Math.min(arrivals[index], ceiling * levels[index]));
  }
}
