package io.tidemark.engine.calibration;

import io.tidemark.api.solve.Basis;
import io.tidemark.engine.load.Outcome;
import io.tidemark.engine.load.OutlookBuilder;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.SlotGrid;
import io.tidemark.engine.time.Times;

/**
 * How much more often arriving sessions meet a high load than the clock does, as a share of what
 * the model says. A model that is unsure of a quiet hour expects most of its arrivals to come in a
 * rush, and so overstates this.
 *
 * <p>The two are compared at the same marks, so a spell of margins that were too narrow for both
 * isn't blamed on the arrivals.
 *
 * <p>The sessions of the slot before a mark are taken to have found the load at that mark, less
 * themselves. That is an approximation, which holds if most outlast their slot.
 */
final class ArrivalBias {
  /** The index of the risk at whose capacity the two are compared. */
  static final int RISK = 1;

  private static final double HALF_LIFE = 14.0 * Times.DAY / Times.MARK;
  private static final float DECAY = (float) Math.pow(0.5, 1 / HALF_LIFE);

  /** The days of evidence at which the record counts half. */
  private static final double HALF_WEIGHT_DAYS = 1;

  private static final double MIN_SURVIVAL = 0.5;

  private float marks;

  private float arrived;

  /** The arrivals that met an outage, and those that the model expected to. */
  private float observed;

  private float expected;

  /** The arrivals that the calendar expected, and those of them that were due during an outage. */
  private float due;

  private float dueInOutage;

  /**
   * The arrivals of the slot before a mark.
   *
   * @param due those that the calendar expected
   * @param survival the share that lasts until the mark
   */
  record Arrivals(double count, double due, double survival) {
    static final Arrivals UNKNOWN = new Arrivals(Double.NaN, 0, 0);

    static Arrivals before(long mark, OutlookBuilder known) {
      SlotGrid grid = known.history().grid();
      double halfSlot = Times.seconds(grid.slot()) / 2;
      return new Arrivals(
          known.history().inSlot(grid.index(mark - 1)),
          known.model().expectedArrivals(Times.instant(mark - grid.slot()), Times.instant(mark)),
          known.model().holdingAt(Times.instant(mark)).survival(halfSlot));
    }
  }

  /**
   * Counts one mark, if its load was counted.
   *
   * @param quantile the calibrated one on the time basis
   * @param outage the model's on the arrival basis, with one place more than that quantile
   */
  void add(Outcome outcome, Arrivals arrivals, double quantile, double outage) {
    if (!outcome.measured()
        || Double.isNaN(arrivals.count())
        || arrivals.survival() < MIN_SURVIVAL) {
      return;
    }

    double met =
        TailInterpolation.outage(outcome.load(), quantile + arrivals.survival(), Basis.TIME);
    marks = marks * DECAY + 1;
    arrived = arrived * DECAY + (float) arrivals.count();
    observed = observed * DECAY + (float) (arrivals.count() * met);
    expected = expected * DECAY + (float) (arrivals.count() * outage);
    due = due * DECAY + (float) arrivals.due();
    dueInOutage =
        dueInOutage * DECAY
            + (float)
                (arrivals.due() * TailInterpolation.outage(outcome.load(), quantile, Basis.TIME));
  }

  /**
   * From 1 if the model is right, down to 0 if arrivals see what the clock sees. It is a share of
   * the logarithm of the ratio of the two outages.
   */
  double share() {
    double risk = Blend.RISKS.get(RISK);
    if (expected <= risk * arrived || due == 0) {
      return 1;
    }
    double days = (double) marks * Times.MARK / Times.DAY;
    // Outages much rarer than the risk are too few to compare.
    double ratio = Math.max(observed / arrived, risk / 2) / Math.max(dueInOutage / due, risk / 2);
    double found = Math.min(1, Math.log(ratio) / Math.log(expected / arrived / risk));
    return Math.max(0, 1 + (found - 1) * days / (days + HALF_WEIGHT_DAYS));
  }

  void save(BlockWriter out) {
    out.number(marks);
    out.number(arrived);
    out.number(observed);
    out.number(expected);
    out.number(due);
    out.number(dueInOutage);
  }

  void restore(BlockReader in) {
    marks = (float) in.number();
    arrived = (float) in.number();
    observed = (float) in.number();
    expected = (float) in.number();
    due = (float) in.number();
    dueInOutage = (float) in.number();
  }
}
