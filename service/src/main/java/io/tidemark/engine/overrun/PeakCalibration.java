package io.tidemark.engine.overrun;

import java.util.function.LongToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * What one horizon's past peaks have shown.
 *
 * @param oddsFactor the odds of the overruns that came, over those that the path gave
 */
record PeakCalibration(double oddsFactor, PeakErrors errors) {
  static final PeakCalibration NONE = new PeakCalibration(1, PeakErrors.NONE);

  /** The calibrated chance of an overrun at each capacity, from now until a time. */
  ToDoubleFunction<LongToDoubleFunction> chances(LoadPath path, long now, long until) {
    double weight = errors.weight(until - now);
    double scale = path.peakScale(until);
    return capacity -> {
      double chance = path.chance(capacity, until);
      double ofPath = chance * oddsFactor / (1 - chance + chance * oddsFactor);
      return ofPath + weight * (errors.chanceAbove(path.room(capacity, until) / scale) - ofPath);
    };
  }
}
