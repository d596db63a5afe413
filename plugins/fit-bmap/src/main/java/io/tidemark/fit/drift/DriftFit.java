package io.tidemark.fit.drift;

import io.tidemark.fit.math.LeastSquares;
import io.tidemark.fit.series.CountSeries;
import io.tidemark.fit.series.LocalClock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongPredicate;

/** Fits {@link Drift} to the forecasts that it would have made every quarter of an hour. */
public final class DriftFit {
  /** Where each fitted stretch starts and how long it lasts, in minutes from the forecast. */
  private static final int[][] STRETCHES = {
    {0, 5}, {0, 15}, {15, 15}, {45, 15}, {165, 15}, {480, 15}, {1425, 15}
  };

  /** For how many seconds a change over each of the origin's spans lasts, until data say more. */
  private static final double[] PRIOR_MEMORY = {400_000, 60_000, 12_000, 3000, 900, 200, 50};

  private static final double HALF_LIFE = 14.0 * LocalClock.DAY;

  /** Forecasts older than this would have too little weight to be worth their cost. */
  private static final long MAX_AGE = (long) (6 * HALF_LIFE);

  private static final int ROUNDS = 6;
  private static final int SIZE_ROUNDS = 2;

  /** The rounds end early once no coefficient moves by more than this. */
  private static final double TOLERANCE = 0.02;

  /** The relative error to expect within minutes, until data say more. */
  private static final double USUAL_SPREAD = 0.1;

  /** Forecasts older than this weigh less, so every other one stands for two. */
  private static final long RECENT = 7L * LocalClock.DAY;

  /** The standard deviations beyond which an error has no more say, in either regression. */
  private static final double MAX_LEVEL_SCORE = 4;

  private static final double MAX_SPREAD_SCORE = 3.5;

  /**
   * The weight in the spread of errors below the forecast, which cost no outage. Those above have 2
   * less it.
   */
  private static final double DOWNSIDE_WEIGHT = 0.3;

  /** The normal law's 99% point. */
  private static final double NORMAL_99 = 2.326;

  private static final double PRIOR_TAIL = 0.12;
  private static final double PRIOR_TAIL_SAMPLES = 300;
  private static final double MAX_TAIL = 0.6;

  private final RecentTraffic traffic;
  private final double dispersion;
  private final double lead;
  private final List<Sample> samples = new ArrayList<>();
  private final double[] levelPrior = new double[DriftFeatures.LEVEL_PRECISIONS.size()];
  private final double[] spreadPrior = new double[DriftFeatures.SPREAD_PRECISIONS.size()];
  private final double[] level;
  private final double[] spread;

  @SuppressWarnings("ArrayRecordComponent") // a kernel's working data, which is never compared
  private record Sample(
      double arrived, double usual, double weight, double[] level, double[] spread) {}

  /** The start of a step as the time of a forecast, which stands for {@code weight} forecasts. */
  private record Origin(int step, int weight, DriftFeatures features) {}

  /** The tail that one sample would have needed in order to be covered. */
  private record Need(double errors, double weight) {}

  private DriftFit(RecentTraffic traffic, double lead, double firstSpread) {
    this.traffic = traffic;
    this.dispersion = traffic.baseline().dispersion();
    this.lead = lead;
    for (int span = 0; span < PRIOR_MEMORY.length; span++) {
      levelPrior[span] = PRIOR_MEMORY[span] / (PRIOR_MEMORY[span] + lead);
    }
    // It about triples from minutes to a day ahead.
    spreadPrior[0] = Math.log(firstSpread) + 0.2 * Math.log(lead / 450);
    level = levelPrior.clone();
    spread = spreadPrior.clone();
  }

  /**
   * The predicate tells at which times the profile is a true prediction. Others count for little.
   */
  public static Drift fit(RecentTraffic traffic, LongPredicate heldOut) {
    CountSeries steps = traffic.steps();
    List<Origin> origins = origins(traffic);
    double firstSpread = Math.min(USUAL_SPREAD, roughSpread(traffic));
    List<Drift.Lead> leads = new ArrayList<>();
    for (int[] stretch : STRETCHES) {
      int skipped = (int) (stretch[0] * 60L / steps.step());
      int length = steps.stepsIn(stretch[1] * 60L);
      double lead = (skipped + length / 2.0) * (double) steps.step();
      if (leads.isEmpty() || lead > leads.get(leads.size() - 1).seconds()) {
        DriftFit fit = new DriftFit(traffic, lead, firstSpread);
        // The errors of neighbouring forecasts far ahead are nearly the same.
        int stride = lead > 1800 && steps.step() <= 900 ? 2 : 1;
        for (int index = 0; index < origins.size(); index += stride) {
          Origin origin = origins.get(index);
          int from = origin.step() + skipped;
          fit.add(origin.features(), stride * origin.weight(), from, from + length, heldOut);
        }
        leads.add(fit.solve());
      }
    }
    return new Drift(traffic.baseline(), List.copyOf(leads));
  }

  private static List<Origin> origins(RecentTraffic traffic) {
    CountSeries steps = traffic.steps();
    List<Origin> origins = new ArrayList<>();
    int first = Math.max(0, steps.size() - steps.stepsIn(MAX_AGE));
    int weight = 1;
    for (int step = steps.size() - 1; step > first; step -= steps.stepsIn(weight * 900L)) {
      weight = steps.end() - steps.time(step) > RECENT && steps.step() <= 900 ? 2 : 1;
      if (steps.exposure()[step - 1] > 0) {
        origins.add(new Origin(step, weight, new DriftFeatures(traffic, step)));
      }
    }
    return origins;
  }

  /**
   * How much the level may have varied, judging by half hours. A few hours of steady traffic are
   * too few for the regression, but already rule out the usual spread.
   */
  private static double roughSpread(RecentTraffic traffic) {
    int length = traffic.steps().stepsIn(1800);
    double squares = 0;
    double noise = 0;
    int blocks = 0;
    for (int end = traffic.steps().size(); end >= length; end -= length) {
      if (traffic.complete(end - length, end)) {
        squares += Math.pow(traffic.level(end - length, end), 2);
        noise += traffic.baseline().dispersion() / traffic.expected(end - length, end);
        blocks++;
      }
    }
    if (blocks < 2) {
      return USUAL_SPREAD;
    }
    // What even unlucky noise doesn't explain, and as much as the noise could hide in so few
    // blocks.
    double blockNoise = noise / blocks;
    double unlucky = blockNoise * (1 + 2 * Math.sqrt(2.0 / (blocks - 1)));
    return Math.sqrt(Math.max(0, squares / (blocks - 1) - unlucky) + blockNoise / (blocks - 1));
  }

  private void add(DriftFeatures origin, int standsFor, int from, int to, LongPredicate heldOut) {
    CountSeries steps = traffic.steps();
    if (to > steps.size() || !traffic.complete(from, to)) {
      return;
    }
    long middle = (steps.time(from) + steps.time(to)) / 2;
    double usual = traffic.expected(from, to);
    double rate = usual / (double) (steps.time(to) - steps.time(from));
    double[] features = origin.levelFeatures(middle, rate);
    // Errors at long leads overlap, so each is worth less than an independent one.
    double weight =
        standsFor
            * Math.exp(
                -Math.log(2) * (double) (steps.end() - middle) / HALF_LIFE
                    - 0.6 * Math.log1p(lead / 900));
    samples.add(
        new Sample(
            traffic.arrived(from, to),
            usual,
            heldOut.test(middle) ? weight : weight / 10,
            features,
            origin.spreadFeatures(middle, rate, features)));
  }

  private Drift.Lead solve() {
    double moved = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS && (round <= SIZE_ROUNDS || moved > TOLERANCE); round++) {
      moved = improve(round >= SIZE_ROUNDS);
    }
    return new Drift.Lead(lead, level, spread, tail());
  }

  /**
   * One step of Fisher scoring for both regressions. Returns how far a coefficient moved at most.
   */
  private double improve(boolean sizeIsKnown) {
    LeastSquares levelStep = withPrior(level, levelPrior, DriftFeatures.LEVEL_PRECISIONS);
    LeastSquares spreadStep = withPrior(spread, spreadPrior, DriftFeatures.SPREAD_PRECISIONS);
    for (Sample sample : samples) {
      double mean = mean(sample);
      double error = Drift.spread(spread, sample.spread());
      double noise = dispersion / mean;
      double variance = noise + error * error;
      double deviation = Math.sqrt(variance);
      double miss =
          clipped(sample.arrived() / mean - 1, MAX_LEVEL_SCORE * Math.max(deviation, noise));
      levelStep.add(sample.level(), miss, sample.weight() / variance);

      double share = error * error / variance;
      double score = clipped(relativeError(sample, mean) / deviation, MAX_SPREAD_SCORE);
      double surprise = (score > 0 ? 2 - DOWNSIDE_WEIGHT : DOWNSIDE_WEIGHT) * score * score - 1;
      // Where few arrivals are due, an error says little about the level and is far from normal.
      spreadStep.add(
          sample.spread(),
          surprise / (2 * share),
          sample.weight() * share * share / (1 + noise * noise));
    }
    double moved = move(level, levelStep.solve());
    double[] step = spreadStep.solve();
    // The slopes are found well only once the overall size of the errors is about right.
    Arrays.setAll(step, index -> index == 0 || sizeIsKnown ? step[index] : step[index] / 3);
    return Math.max(moved, move(spread, step));
  }

  /** The tail at which one error in a hundred would have been beyond the 99% point. */
  private double tail() {
    List<Need> needs = new ArrayList<>();
    double total = 0;
    for (Sample sample : samples) {
      double mean = mean(sample);
      double error = Drift.spread(spread, sample.spread());
      double noise = dispersion / mean;
      if (error * error >= noise / 2) {
        total += sample.weight();
        double beyondNoise =
            Math.pow(Math.max(0, relativeError(sample, mean)), 2) - Math.pow(NORMAL_99, 2) * noise;
        if (beyondNoise > 0) {
          needs.add(new Need(Math.sqrt(beyondNoise) / error, sample.weight()));
        }
      }
    }
    needs.sort(Comparator.comparingDouble(Need::errors).reversed());
    double above = 0;
    double point = 0;
    for (Need need : needs) {
      above += need.weight();
      if (above >= total / 100) {
        point = need.errors();
        break;
      }
    }
    double found = Math.max(0, Math.min(MAX_TAIL, (point / NORMAL_99 - 1) / (NORMAL_99 - 1)));
    return (total * found + PRIOR_TAIL_SAMPLES * PRIOR_TAIL) / (total + PRIOR_TAIL_SAMPLES);
  }

  private double mean(Sample sample) {
    return sample.usual() * Math.exp(LeastSquares.dot(level, sample.level())) + 1e-9;
  }

  private double relativeError(Sample sample, double mean) {
    return Drift.error((sample.arrived() + dispersion) / (mean + dispersion))
        * (mean + dispersion)
        / mean;
  }

  private static LeastSquares withPrior(double[] current, double[] prior, List<Double> precisions) {
    LeastSquares step = new LeastSquares(current.length);
    for (int index = 0; index < current.length; index++) {
      step.addPrior(index, prior[index] - current[index], precisions.get(index));
    }
    return step;
  }

  private static double move(double[] coefficients, double[] step) {
    double longest = Arrays.stream(step).map(Math::abs).max().orElseThrow();
    Arrays.setAll(coefficients, index -> coefficients[index] + step[index] / Math.max(1, longest));
    return longest;
  }

  private static double clipped(double value, double limit) {
    return value > limit ? limit : value < -limit ? -limit : value;
  }
}
