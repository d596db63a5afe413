package io.tidemark.engine.calibration;

import io.tidemark.api.solve.Occupancy;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * The factors on the model's margins at one horizon. Each is a stretch, which weeks of misses call
 * for, times a widening for the moment.
 */
final class ModelMargins {
  private static final int RISKS = Blend.RISKS.size();

  /** For each risk, the days of evidence at which its own record counts half. */
  private static final double[] HALF_WEIGHT_DAYS = {0.3, 3, 10};

  /** It also does after this many separate clusters of misses, which sharp peaks bring sooner. */
  private static final double HALF_WEIGHT_CLUSTERS = 10;

  /**
   * Weeks hold too few misses at the rarest risk, so its factor starts from the one before. Real
   * tails are heavier than weeks can show, which adds this to its logarithm.
   */
  private static final double UNSEEN_TAIL = 0.05;

  /**
   * A model that has seen each weekday once doesn't know how weeks differ. Its margins a day ahead
   * are wider by this share, until it has been judged for {@link #PROVEN_DAYS}.
   */
  private static final double UNPROVEN = 0.25;

  private static final double PROVEN_DAYS = 6;

  private final double overlap;
  private final double unproven;
  private final List<ExceedanceCounts> counts =
      Stream.generate(() -> new ExceedanceCounts(ExceedanceCounts.Range.NARROW))
          .limit(RISKS)
          .toList();
  private final RecentErrors recentErrors = new RecentErrors();

  ModelMargins(Duration horizon) {
    overlap = overlap(horizon);
    double aDayAhead = overlap(Duration.ofDays(1));
    unproven = UNPROVEN * (Math.min(overlap, aDayAhead) - 1) / (aDayAhead - 1);
  }

  /** The errors of forecasts far ahead overlap, so this many days of them are worth one. */
  static double overlap(Duration horizon) {
    return Math.sqrt(1 + (double) horizon.toMillis() / Times.HOUR);
  }

  /** Learns from a forecast. */
  void add(AwaitedForecasts.Entry forecast, Occupancy load) {
    double[] margins = forecast.margins();
    for (int risk = 0; risk < RISKS && !forecast.early(); risk++) {
      // No stretch of less than a session changes a capacity much, so such a mark teaches nothing.
      if (margins[risk] > 0) {
        counts.get(risk).add(load, forecast.mean(), forecast.widening() * margins[risk]);
      }
    }
    // Rounding up to a whole capacity adds a half on average.
    double error = load.mean() - 0.5 - forecast.mean();
    recentErrors.add(error / Math.max(1, margins[RecentErrors.RISK]));
  }

  /**
   * The factor that all risks share for the moment.
   *
   * @param maturity from 0 for a new stream to 1 after a week
   */
  double widening(double maturity) {
    double doubt = Math.max(0, 1 - counts.get(0).days() / PROVEN_DAYS);
    return recentErrors.widening() * (1 + maturity * doubt * unproven);
  }

  /**
   * For each risk, the stretch that would have been right, held back while the evidence is thin.
   */
  double[] factors(double widening) {
    double common = shrunk(0, 0);
    double rare = shrunk(1, 0);
    // If the factor rises from the first risk to the second, the tail is heavy and it rises again.
    double rise = Math.max(0, rare - common * belief(counts.get(1), 1));
    double rarest = shrunk(2, rare + rise + UNSEEN_TAIL * belief(counts.get(0), 0));
    return new double[] {
      widening * Math.exp(common), widening * Math.exp(rare), widening * Math.exp(rarest)
    };
  }

  /** From 0 to 1, how much a record at this horizon says of a risk. */
  double belief(ExceedanceCounts record, int risk) {
    double evidence =
        record.days() / overlap / HALF_WEIGHT_DAYS[risk] + record.clusters() / HALF_WEIGHT_CLUSTERS;
    return evidence / (evidence + 1);
  }

  void save(BlockWriter out) {
    counts.forEach(record -> record.save(out));
    recentErrors.save(out);
  }

  void restore(BlockReader in) {
    counts.forEach(record -> record.restore(in));
    recentErrors.restore(in);
  }

  void restoreFirstLayout(BlockReader in) {
    counts.forEach(record -> record.restoreFirstLayout(in));
  }

  private double shrunk(int risk, double prior) {
    ExceedanceCounts record = counts.get(risk);
    return prior + (record.logFactor(Blend.RISKS.get(risk)) - prior) * belief(record, risk);
  }
}
