package io.tidemark.fit.holding;

import io.tidemark.api.BadInputException;
import io.tidemark.api.fit.FitSettings;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.HoldingLaw.SurvivalCurve;
import io.tidemark.fit.series.LocalClock;
import java.util.List;

/** The holding law by kind of day and window. */
public final class HoldingTable {
  /** The share of the load that may be older than the reach. */
  private static final double NEGLIGIBLE = 1e-4;

  private static final long MAX_REACH = 28L * LocalClock.DAY;

  private final List<? extends List<? extends HoldingLaw>> laws;
  private final List<List<SurvivalCurve>> learnt;
  private final double meanHolding;
  private final long reach;

  private HoldingTable(
      List<? extends List<? extends HoldingLaw>> laws, List<List<SurvivalCurve>> learnt) {
    this.laws = laws;
    this.learnt = learnt;
    List<HoldingLaw> all = laws.stream().<HoldingLaw>flatMap(List::stream).toList();
    this.meanHolding = all.stream().mapToDouble(HoldingLaw::mean).average().orElseThrow();
    long age = 1;
    for (HoldingLaw law : all) {
      while (age < MAX_REACH && law.meanBeyond((double) age) > NEGLIGIBLE * meanHolding) {
        age += age / 4 + 1;
      }
    }
    this.reach = age;
  }

  public static HoldingTable configured(FitSettings settings) {
    if (settings.holding() == null) {
      throw new BadInputException(
          "the records don't say how long sessions last; give a holding law, such as --holding exponential:3m"
              + " or the setting holding: lognormal:3m,cv=2");
    }
    return new HoldingTable(List.of(List.of(settings.holding())), List.of());
  }

  /** For each kind, either one curve or one for each window. All have the same ages. */
  public static HoldingTable learnt(List<List<SurvivalCurve>> curves) {
    return new HoldingTable(curves, curves);
  }

  /** The curves, or none if the law was configured. */
  public List<List<SurvivalCurve>> learnt() {
    return learnt;
  }

  /** Whether one law holds at all times. */
  public boolean isUniform() {
    return laws.size() == 1 && laws.get(0).size() == 1;
  }

  public HoldingLaw at(int kind, int window) {
    var ofKind = laws.get(Math.min(kind, laws.size() - 1));
    return ofKind.get(Math.min(window, ofKind.size() - 1));
  }

  /** In seconds, over all windows. */
  public double meanHolding() {
    return meanHolding;
  }

  /** The age in seconds beyond which next to no session is still in progress. */
  public long reach() {
    return reach;
  }
}
