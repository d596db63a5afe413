package io.tidemark.fit.profile;

import io.tidemark.api.fit.FitSettings.Cycle;
import io.tidemark.fit.math.LeastSquares;
import io.tidemark.fit.math.Smoothers;
import io.tidemark.fit.profile.DayTable.Day;
import io.tidemark.fit.series.CountSeries;
import io.tidemark.fit.series.ExpectedArrivals;
import io.tidemark.fit.series.LocalClock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Learns a {@link Profile} in stages: one flat rate, the shape of all days, of each kind of day,
 * and of each weekday. A stage corrects the one before by a mixture of smoothers, in the shares
 * that best predict a day from the other days. Detail that doesn't repeat therefore gets no share.
 */
public final class ProfileFit {
  private static final int[] KERNEL_MINUTES = {5, 15, 40, 120};

  /** The arrivals added to both sides of a ratio, so that it is never 0. */
  private static final double PRIOR_ARRIVALS = 0.02;

  /** The candidate with the 40-minute kernel, which is believed until days can be compared. */
  private static final int DEFAULT_CANDIDATE = 3;

  /** How many cells' worth of evidence that belief counts for. */
  private static final double PRIOR_CELLS = 10;

  private final List<Day> days;
  private final LocalClock clock;
  private final int cells;
  private final Map<Long, Integer> rowOfDate = new HashMap<>();

  /** A row for each day, learnt from the other days, then one for each weekday, from all. */
  private final double[][] rows;

  private final boolean[] hasSimilarDays;
  private final int[] kinds;

  public ProfileFit(CountSeries counts, LocalClock clock, Cycle cycle) {
    this.days = DayTable.of(counts, clock);
    this.clock = clock;
    this.cells = clock.cells();
    this.rows = new double[days.size() + LocalClock.WEEKDAYS][cells];
    this.hasSimilarDays = new boolean[days.size()];
    for (int row = 0; row < days.size(); row++) {
      rowOfDate.put(days.get(row).date(), row);
    }
    boolean daily = cycle != Cycle.NONE;
    boolean weekly = cycle == Cycle.WEEK;
    this.kinds = weekly ? DayKinds.of(days) : new int[LocalClock.WEEKDAYS];

    startFlat();
    if (daily) {
      refine(weekday -> 0, true);
    }
    if (Arrays.stream(kinds).anyMatch(kind -> kind > 0)) {
      refine(weekday -> kinds[weekday], true);
    }
    if (weekly) {
      refine(weekday -> weekday, false);
    }
    List<WeightedDaySum> alike =
        WeightedDaySum.leavingEachOut(days, cells, weekday -> kinds[weekday]);
    for (int row = 0; row < days.size(); row++) {
      hasSimilarDays[row] = coverage(days.get(row), alike.get(row).seconds()) > 0.8;
    }
  }

  public Profile profile() {
    float[][] rates = new float[LocalClock.WEEKDAYS][cells];
    for (int weekday = 0; weekday < rates.length; weekday++) {
      for (int cell = 0; cell < cells; cell++) {
        rates[weekday][cell] = (float) Math.max(1e-12, rows[days.size() + weekday][cell]);
      }
      PackedRates.round(rates[weekday]);
    }
    return new Profile(rates, kinds);
  }

  /** Each day's rates as the other days predict them, where there are others like it. */
  public ExpectedArrivals heldOut() {
    return clock.expected(
        date -> {
          Integer row = rowOfDate.get(date);
          int weekday = days.size() + Math.floorMod(date + 3, LocalClock.WEEKDAYS);
          double[] rates = rows[row != null && hasSimilarDays[row] ? row : weekday];
          return cell -> Math.max(1e-12, rates[cell]);
        });
  }

  /** Whether {@link #heldOut} predicts this time's day without having seen it. */
  public boolean isHeldOut(long time) {
    Integer row = rowOfDate.get(clock.day(time));
    return row != null && hasSimilarDays[row];
  }

  private void startFlat() {
    List<WeightedDaySum> pools = WeightedDaySum.leavingEachOut(days, cells, weekday -> 0);
    for (int row = 0; row < rows.length; row++) {
      WeightedDaySum pool = pools.get(days.size() > 1 ? row : days.size());
      Arrays.fill(
          rows[row],
          (Arrays.stream(pool.arrivals()).sum() + PRIOR_ARRIVALS)
              / Arrays.stream(pool.seconds()).sum());
    }
  }

  /**
   * One stage.
   *
   * @param trusted whether to believe the groups' shapes until there are days enough to check them
   */
  private void refine(IntUnaryOperator groupOfWeekday, boolean trusted) {
    double[][][] candidates = new double[rows.length][][];
    int size = KERNEL_MINUTES.length + 4;
    LeastSquares stacking = new LeastSquares(size);
    double noise = 0;
    double weights = 0;
    double[] features = new double[size];
    List<WeightedDaySum> pools = WeightedDaySum.leavingEachOut(days, cells, groupOfWeekday);
    for (int row = 0; row < rows.length; row++) {
      WeightedDaySum pool = pools.get(row);
      candidates[row] = candidates(rows[row], pool);
      if (row >= days.size()) {
        continue;
      }
      Day day = days.get(row);
      double[] scale = candidates[row][DEFAULT_CANDIDATE];
      double floor = 0.1 * Arrays.stream(scale).average().orElseThrow();
      for (int cell = 0; cell < cells; cell++) {
        if (day.seconds()[cell] > 0 && pool.seconds()[cell] > 0) {
          for (int candidate = 0; candidate < size; candidate++) {
            features[candidate] = candidates[row][candidate][cell];
          }
          double rate = day.arrivals()[cell] / day.seconds()[cell];
          double weight = day.weight() * day.seconds()[cell] / (scale[cell] + floor);
          stacking.add(features, rate, weight);
          noise += weight * Math.pow(rate - scale[cell], 2);
          weights += day.weight();
        }
      }
    }
    double precision = weights > 0 ? PRIOR_CELLS * noise / weights + 1e-9 : 1;
    for (int candidate = 0; candidate < size; candidate++) {
      stacking.addPrior(
          candidate, candidate == (trusted ? DEFAULT_CANDIDATE : 0) ? 1 : 0, precision);
    }
    double[] shares = stacking.solveAsMixture();
    for (int row = 0; row < rows.length; row++) {
      rows[row] = new double[cells];
      for (int candidate = 0; candidate < size; candidate++) {
        for (int cell = 0; cell < cells; cell++) {
          rows[row][cell] += shares[candidate] * candidates[row][candidate][cell];
        }
      }
    }
  }

  /** The rates as they are, then as each smoother would correct them. */
  private double[][] candidates(double[] rates, WeightedDaySum pool) {
    List<UnaryOperator<double[]>> smoothers = new ArrayList<>();
    for (int minutes : KERNEL_MINUTES) {
      smoothers.add(Smoothers.triangle(minutes * 60 / clock.cellSeconds()));
    }
    smoothers.add(Smoothers.triangle(0));
    smoothers.add(Smoothers.runs(0));
    smoothers.add(
        Smoothers.runs(
            Smoothers.steadyRuns(pool.arrivals(), pool.seconds(), cells / clock.windows())));
    double[] expected = new double[cells];
    Arrays.setAll(expected, cell -> rates[cell] * pool.seconds()[cell]);
    double[][] candidates = new double[smoothers.size() + 1][];
    candidates[0] = rates;
    for (int index = 0; index < smoothers.size(); index++) {
      double[] corrected = smoothers.get(index).apply(pool.arrivals());
      double[] before = smoothers.get(index).apply(expected);
      for (int cell = 0; cell < cells; cell++) {
        corrected[cell] =
            rates[cell] * (corrected[cell] + PRIOR_ARRIVALS) / (before[cell] + PRIOR_ARRIVALS);
      }
      candidates[index + 1] = corrected;
    }
    return candidates;
  }

  private double coverage(Day day, double[] otherSeconds) {
    double covered =
        IntStream.range(0, cells)
            .filter(cell -> otherSeconds[cell] > 0)
            .mapToDouble(cell -> day.seconds()[cell])
            .sum();
    return covered / Arrays.stream(day.seconds()).sum();
  }
}
