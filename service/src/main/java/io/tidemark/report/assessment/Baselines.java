package io.tidemark.report.assessment;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.hipparchus.special.Erf;

/** The usual ways to plan capacity, given only the load that came before each moment. */
final class Baselines {
  private static final int WEEKS = 4;
  private static final int DAYS = 7;
  private static final int NEIGHBOURING_STEPS = 3;
  private static final double LARGEST_SUMMED_LOAD = 500;

  private final ZoneId zone;
  private final Map<Instant, Double> loads = new HashMap<>();
  private final NavigableMap<LocalDate, Double> dailyPeaks = new TreeMap<>();
  private double total;

  /** The peak of the days before a day, which no later load changes. */
  private LocalDate peakDay = LocalDate.MIN;

  private double peakBefore;

  Baselines(ZoneId zone) {
    this.zone = zone;
  }

  /** Takes the load at a mark, and the highest since the mark before. */
  void add(Instant at, double load, double peak) {
    loads.put(at, load);
    total += load;
    dailyPeaks.merge(LocalDate.ofInstant(at, zone), peak, Math::max);
  }

  boolean isEmpty() {
    return loads.isEmpty();
  }

  /** The mean load around this time in earlier weeks, or else on earlier days, or else so far. */
  double usualLoad(Instant at) {
    return meanBefore(at, ChronoUnit.WEEKS, WEEKS)
        .orElseGet(() -> meanBefore(at, ChronoUnit.DAYS, DAYS).orElse(total / loads.size()));
  }

  /** The highest load of the last seven days with data before today, or else of today so far. */
  double recentPeak(Instant at) {
    LocalDate today = LocalDate.ofInstant(at, zone);
    if (!today.equals(peakDay)) {
      NavigableMap<LocalDate, Double> before = dailyPeaks.headMap(today, false);
      if (before.isEmpty()) {
        return latestPeak(dailyPeaks);
      }
      peakDay = today;
      peakBefore = latestPeak(before);
    }
    return peakBefore;
  }

  private static double latestPeak(NavigableMap<LocalDate, Double> days) {
    return days.descendingMap().values().stream().limit(DAYS).reduce(0.0, Math::max);
  }

  /**
   * Erlang's answer for smooth traffic: the smallest c that a Poisson number with this mean exceeds
   * with a chance below ε. For a large load it is the Cornish-Fisher expansion, which is within 1.
   */
  static long erlang(double load, double epsilon) {
    if (load > LARGEST_SUMMED_LOAD) {
      double deviations = Math.sqrt(2) * Erf.erfcInv(2 * epsilon);
      double skew = (deviations * deviations - 1) / 6;
      return (long) Math.ceil(load + deviations * Math.sqrt(load) + skew - 0.5);
    }
    long capacity = 0;
    double exactly = Math.exp(-load);
    for (double above = 1 - exactly; above >= epsilon; above -= exactly) {
      exactly *= load / (double) ++capacity;
    }
    return capacity;
  }

  private OptionalDouble meanBefore(Instant at, ChronoUnit cycle, int cycles) {
    double sum = 0;
    int known = 0;
    for (int back = 1; back <= cycles; back++) {
      Instant then = at.atZone(zone).minus(back, cycle).toInstant();
      for (int step = -NEIGHBOURING_STEPS; step <= NEIGHBOURING_STEPS; step++) {
        Double load = loads.get(then.plusSeconds(step * MarkResult.STEP.toSeconds()));
        if (load != null) {
          sum += load;
          known++;
        }
      }
    }
    return known == 0 ? OptionalDouble.empty() : OptionalDouble.of(sum / known);
  }
}
