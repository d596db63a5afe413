package io.tidemark.engine.forecast;

import io.tidemark.engine.forecast.Forecast.Overrun;
import io.tidemark.engine.overrun.OverrunModel;
import io.tidemark.engine.settings.CapacityPlan;
import io.tidemark.engine.settings.StreamSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.LongToDoubleFunction;

/**
 * Draws a forecast's overrun figures from its points. The path is an approximation, so what must
 * hold exactly is enforced here: the figures grow with the horizon, are never below those of a
 * single moment, and the chance is below ε exactly where the capacity reaches the peak capacity.
 */
final class OverrunFigures {
  private static final double NEGLIGIBLE = 1e-4;

  private final List<Double> epsilons;
  private final OverrunModel model;
  private final LongToDoubleFunction onTheWay;

  // These three hold for the horizon that was reached last.
  private final PointMaxima highest;
  private final Double[] peaks;
  private double chance;

  private OverrunFigures(List<Double> epsilons, OverrunModel model, LongToDoubleFunction onTheWay) {
    this.epsilons = epsilons;
    this.model = model;
    this.onTheWay = onTheWay;
    highest = new PointMaxima(epsilons.size());
    peaks = new Double[epsilons.size()];
    Arrays.fill(peaks, 0.0);
  }

  /** One for a horizon of zero, and one for each of the settings' overrun horizons. */
  static List<Overrun> of(
      StreamSettings settings,
      NavigableMap<Long, ForecastPoint> points,
      OverrunModel model,
      CapacityPlan plan) {
    long issued = points.firstKey();
    OverrunFigures figures =
        new OverrunFigures(
            settings.epsilons(), model, time -> plan.atOrEndless(Math.max(issued, time - 1)));
    List<Overrun> overruns = new ArrayList<>();
    overruns.add(figures.reach(Duration.ZERO, points.headMap(issued, true).values()));
    long done = issued;
    for (Duration lead : settings.overrunHorizons()) {
      long end = issued + lead.toMillis();
      overruns.add(figures.reach(lead, points.subMap(done, false, end, true).values()));
      done = end;
    }
    return overruns;
  }

  /** Goes on to the next horizon, through the points on the way. */
  private Overrun reach(Duration lead, Collection<ForecastPoint> points) {
    points.forEach(highest::add);
    for (int index = 0; index < peaks.length; index++) {
      double least = Math.max(peaks[index], highest.timeCapacity(index));
      peaks[index] =
          lead.isZero()
              ? least
              : model.peakCapacity(
                  lead, epsilons.get(index), Math.max(least, index == 0 ? 0 : peaks[index - 1]));
    }
    if (!highest.isJudged()) {
      return new Overrun(lead, OptionalDouble.empty(), Optional.empty(), List.of(peaks));
    }
    chance = Math.max(chance, highest.timeOutage());
    if (!lead.isZero()) {
      chance = Math.max(chance, model.probability(lead, onTheWay));
    }
    agreeWithPeaks();
    return new Overrun(
        lead,
        OptionalDouble.of(chance),
        chance < NEGLIGIBLE ? Optional.empty() : Optional.of(model.likelyTime(lead, onTheWay)),
        List.of(peaks));
  }

  private void agreeWithPeaks() {
    for (int index = 0; index < peaks.length; index++) {
      if (highest.maxCapacity() < peaks[index]) {
        chance = Math.max(chance, epsilons.get(index));
      } else if (highest.minCapacity() >= peaks[index]) {
        chance = Math.min(chance, Math.nextDown(epsilons.get(index)));
      }
    }
  }
}
