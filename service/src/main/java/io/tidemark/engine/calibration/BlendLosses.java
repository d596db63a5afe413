package io.tidemark.engine.calibration;

import io.tidemark.engine.load.LoadSample;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;
import java.util.ArrayList;
import java.util.List;

/**
 * The recent pinball loss of each of a grid of weights for a {@link Blend}. The weights in use are
 * their mean, in which a candidate counts exponentially less the more it has lost (Vovk's
 * aggregation). A prior for the model keeps it in charge until the record says otherwise.
 */
final class BlendLosses {
  /** The index of the risk that is scored. Rarer ones have too few misses to tell weights apart. */
  static final int RISK = 0;

  private static final int STEPS = 4;

  /** The weights of the persistent and the seasonal forecast. The model has the rest. */
  private static final List<double[]> CANDIDATES = candidates();

  private static final double HALF_LIFE = 7.0 * Times.DAY / Times.MARK;

  private static final float DECAY = (float) Math.pow(0.5, 1 / HALF_LIFE);

  /** Each day on which a candidate loses 1% more makes it about this many percent less likely. */
  private static final double LEARNING_RATE = 20;

  /** The logarithm of the prior odds of the model alone against no model at all. */
  private static final double PRIOR_LOG_ODDS = 2;

  private static final double PROVEN_DAYS = 1;
  private static final double TINY = 1e-9;

  /** No mark costs more than this many ordinary ones, so that one incident decides little. */
  private static final double MAX_COST = 4;

  /** No candidate falls further behind in its log-odds, so the weights can change within days. */
  private static final double MAX_DEFICIT = 12;

  /** A normal law is near a logistic one whose scale is this share of its standard deviation. */
  private static final double LOGISTIC_SCALE = 0.57;

  private final double overlap;
  private final float[] losses = new float[CANDIDATES.size()];
  private float marks;

  /** Takes the days of marks that are worth one day of independent errors. */
  BlendLosses(double overlap) {
    this.overlap = overlap;
  }

  /**
   * Counts one mark.
   *
   * @param quantiles those of {@link Blend#quantiles}
   */
  void add(LoadSample load, double[] quantiles) {
    double[] costs = costs(load, quantiles);
    double total = 0;
    double earlier = 0;
    for (int index = 0; index < costs.length; index++) {
      total += costs[index];
      earlier += losses[index];
    }
    double allowed = earlier > 0 ? MAX_COST * earlier / marks : total;
    double weight = total > allowed ? allowed / total : 1;
    marks = marks * DECAY + 1;
    for (int index = 0; index < costs.length; index++) {
      losses[index] = losses[index] * DECAY + (float) (weight * costs[index]);
    }
    limitDeficits();
  }

  /**
   * A blend with the weights that the record calls for.
   *
   * @param trust the share of their weights that the simple forecasts get
   */
  Blend weigh(Blend blend, double trust) {
    double[] scores = new double[CANDIDATES.size()];
    double best = Double.NEGATIVE_INFINITY;
    for (int index = 0; index < scores.length; index++) {
      double[] candidate = CANDIDATES.get(index);
      scores[index] =
          -sharpness() * Math.log(losses[index] + TINY)
              - PRIOR_LOG_ODDS * (candidate[0] + candidate[1]);
      best = Math.max(best, scores[index]);
    }
    double total = 0;
    double persistent = 0;
    double seasonal = 0;
    for (int index = 0; index < scores.length; index++) {
      double chance = Math.exp(scores[index] - best);
      total += chance;
      persistent += chance * CANDIDATES.get(index)[0];
      seasonal += chance * CANDIDATES.get(index)[1];
    }
    return blend.withWeights(
        trust * persistent / total, trust * seasonal / total, Math.min(1, days() / PROVEN_DAYS));
  }

  void save(BlockWriter out) {
    out.number(marks);
    FloatCoding.write(out, losses);
  }

  void restore(BlockReader in) {
    marks = (float) in.number();
    FloatCoding.read(in, losses);
  }

  private void limitDeficits() {
    float least = Float.MAX_VALUE;
    for (float loss : losses) {
      least = Math.min(least, loss);
    }
    double most = (least + TINY) * Math.exp(MAX_DEFICIT / Math.max(1, sharpness()));
    for (int index = 0; index < losses.length; index++) {
      losses[index] = (float) Math.min(most, losses[index]);
    }
  }

  /** The log-odds that a candidate loses for each unit of the logarithm of its loss. */
  private double sharpness() {
    return LEARNING_RATE * days() / overlap;
  }

  private double days() {
    return (double) marks * Times.MARK / Times.DAY;
  }

  /** Each candidate's pinball loss at one mark. */
  private static double[] costs(LoadSample load, double[] quantiles) {
    double blur = LOGISTIC_SCALE * Math.sqrt(load.variance());
    // A load above all of them costs each the same extra, which would only hide their differences.
    double highest = Math.max(quantiles[0], Math.max(quantiles[1], quantiles[2]));
    double came = Math.min(load.mean(), highest + 4 * blur + 1);
    double[] costs = new double[CANDIDATES.size()];
    for (int index = 0; index < costs.length; index++) {
      double[] candidate = CANDIDATES.get(index);
      // Rounding up to a whole capacity adds a half on average.
      double excess = came - Blend.mix(quantiles, candidate[0], candidate[1]) - 0.5;
      costs[index] = expectedShortfall(excess, blur) - Blend.RISKS.get(RISK) * excess;
    }
    return costs;
  }

  private static double expectedShortfall(double excess, double blur) {
    double plain = Math.max(0, excess);
    return Math.abs(excess) >= 10 * blur
        ? plain
        : plain + blur * Math.log(1 + Math.exp(-Math.abs(excess) / blur));
  }

  private static List<double[]> candidates() {
    List<double[]> candidates = new ArrayList<>();
    for (int persistent = 0; persistent <= STEPS; persistent++) {
      for (int seasonal = 0; persistent + seasonal <= STEPS; seasonal++) {
        candidates.add(new double[] {(double) persistent / STEPS, (double) seasonal / STEPS});
      }
    }
    return List.copyOf(candidates);
  }
}
