package io.tidemark.engine.calibration;

import io.tidemark.api.solve.Occupancy;
import io.tidemark.engine.load.Outcome;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import java.time.Duration;
import java.util.Arrays;

/** One horizon's forecasts: those that await their mark, and what the others have taught. */
final class HorizonCalibration {
  /** The shape of the generalised Pareto tail that the persistent forecast's errors are given. */
  private static final double TAIL_SHAPE = 0.2;

  private final AwaitedForecasts awaited = new AwaitedForecasts();
  private final ModelMargins ofModel;
  private final ExceedanceCounts ofPersistent = new ExceedanceCounts(ExceedanceCounts.Range.WIDE);
  private final BlendLosses losses;
  private final ArrivalBias arrivalBias = new ArrivalBias();
  private Blend blend;

  /**
   * The share of a week that the history covers. A new stream is left to its model, and the rest
   * gets its say as this rises to 1.
   */
  private float maturity;

  HorizonCalibration(Duration horizon) {
    losses = new BlendLosses(ModelMargins.overlap(horizon));
    ofModel = new ModelMargins(horizon);
    blend = currentBlend();
  }

  AwaitedForecasts awaited() {
    return awaited;
  }

  Blend blend() {
    return blend;
  }

  void expect(long mark, Occupancy raw, SimpleForecasts simple) {
    awaited.add(mark, raw, simple, widening(), maturity < 1);
  }

  float maturity() {
    return maturity;
  }

  void setMaturity(float newMaturity) {
    maturity = newMaturity;
    blend = currentBlend();
  }

  /** Learns from the forecast for an outcome's mark. */
  void check(Outcome outcome, ArrivalBias.Arrivals arrivals) {
    awaited
        .take(outcome.at().toEpochMilli())
        .ifPresent(forecast -> learn(forecast, outcome, arrivals));
  }

  void save(BlockWriter out) {
    out.number(maturity);
    ofModel.save(out);
    ofPersistent.save(out);
    losses.save(out);
    arrivalBias.save(out);
    awaited.save(out);
  }

  void restore(BlockReader in) {
    maturity = (float) in.number();
    ofModel.restore(in);
    ofPersistent.restore(in);
    losses.restore(in);
    arrivalBias.restore(in);
    awaited.restore(in);
    blend = currentBlend();
  }

  void restoreFirstLayout(BlockReader in) {
    ofModel.restoreFirstLayout(in);
    awaited.restoreFirstLayout(in);
    blend = currentBlend();
  }

  private void learn(
      AwaitedForecasts.Entry forecast, Outcome outcome, ArrivalBias.Arrivals arrivals) {
    if (!forecast.early()) {
      judgeBlend(forecast, outcome, arrivals);
    }
    ofModel.add(forecast, outcome.load());
    if (forecast.simple().areKnown()) {
      double persistent = forecast.simple().persistent();
      ofPersistent.add(outcome.load(), persistent, SimpleForecasts.scale(persistent));
    }
    blend = currentBlend();
  }

  private void judgeBlend(
      AwaitedForecasts.Entry forecast, Outcome outcome, ArrivalBias.Arrivals arrivals) {
    double mean = forecast.mean();
    double[] margins = forecast.margins();
    SimpleForecasts simple = forecast.simple();
    // The blend has the present widening in it, and the forecast was made with an earlier one.
    double then = forecast.widening() / widening();
    arrivalBias.add(
        outcome,
        arrivals,
        blend.quantile(ArrivalBias.RISK, mean, then * margins[ArrivalBias.RISK], simple),
        forecast.arrivalOutage());
    if (simple.areKnown()) {
      losses.add(
          outcome.samples().get(outcome.samples().size() - 1),
          blend.quantiles(BlendLosses.RISK, mean, then * margins[BlendLosses.RISK], simple));
    }
  }

  private Blend currentBlend() {
    return losses.weigh(
        new Blend(ofModel.factors(widening()), persistentFactors(), 0, 0, 0, arrivalBias.share()),
        maturity);
  }

  private double widening() {
    return ofModel.widening(maturity);
  }

  private double[] persistentFactors() {
    double[] factors = new double[Blend.RISKS.size()];
    Arrays.setAll(factors, risk -> Math.exp(ofPersistent.logFactor(Blend.RISKS.get(risk))));
    // In such a tail each tenth of the risk adds a fixed multiple of what the last one added.
    double extrapolated = factors[1] + (factors[1] - factors[0]) * Math.pow(10, TAIL_SHAPE);
    factors[2] = extrapolated + (factors[2] - extrapolated) * ofModel.belief(ofPersistent, 2);
    return factors;
  }
}
