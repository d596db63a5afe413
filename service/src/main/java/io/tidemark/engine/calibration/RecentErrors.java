package io.tidemark.engine.calibration;

import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;

/**
 * How far the load has been above one horizon's forecasts in the last few hours. Errors come in
 * clusters: while traffic outruns the model, its next forecasts are less sure too.
 */
final class RecentErrors {
  /** The index of the risk in whose margins errors are measured. */
  static final int RISK = 1;

  private static final double HALF_LIFE = 1.5 * Times.HOUR / Times.MARK;

  /** A right model's errors above its mean average 0.17 margins, and by chance up to this. */
  private static final double ORDINARY = 0.2;

  /** The margins grow by this many times the errors beyond the ordinary. */
  private static final double GAIN = 2;

  /** An error of more margins than this is an incident or a step, and no sign of unsteadiness. */
  private static final double WILD = 4;

  private float mean;

  /** Counts an error, in margins. */
  void add(double error) {
    double counted = error > WILD ? 0 : Math.max(0, Math.min(1, error));
    mean += (float) ((counted - mean) * (1 - Math.pow(0.5, 1 / HALF_LIFE)));
  }

  /** The factor on the model's margins. */
  double widening() {
    return 1 + GAIN * Math.max(0, mean - ORDINARY);
  }

  void save(BlockWriter out) {
    out.number(mean);
  }

  void restore(BlockReader in) {
    mean = (float) in.number();
  }
}
