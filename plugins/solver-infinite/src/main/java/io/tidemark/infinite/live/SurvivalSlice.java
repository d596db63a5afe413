package io.tidemark.infinite.live;

import java.util.ArrayList;
import java.util.List;

/**
 * An interval of time before a lead, in one window, over which the chance of lasting to the lead
 * varies little.
 *
 * @param area the integral of that chance
 * @param survival its value, averaged over the sessions that do last
 */
record SurvivalSlice(int window, double start, double length, double area, double survival) {
  /** Slices end where the survival crosses these. Close steps at the top shape the far tail. */
  private static final double[] SHARES = {
    0.93, 0.82, 0.67, 0.5, 0.33, 0.18, 0.08, 0.03, 0.012, 5e-3, 2e-3, 7e-4, 2e-4, 5e-5, 1e-5
  };

  /** Cuts the time from the plan's start to a lead, oldest first. */
  @SuppressWarnings("ReferenceEquality") // windows with one law share its table
  static List<SurvivalSlice> before(SimpleProjection plan, double lead) {
    int last = plan.windowAt(lead);
    List<SurvivalSlice> slices = new ArrayList<>(last + SHARES.length + 2);
    SurvivalTable previous = null;
    double beyond = 0;
    for (int window = 0; window <= last; window++) {
      SurvivalTable law = plan.laws[window];
      double oldest = lead - plan.starts[window];
      double youngest = window == last ? 0 : lead - plan.starts[window + 1];
      if (youngest >= law.remoteAge()) {
        // So few last this long that their window need not be cut up.
        double further = law.meanBeyond(youngest);
        double area = further - (law == previous ? beyond : law.meanBeyond(oldest));
        slices.add(
            new SurvivalSlice(
                window,
                lead - oldest,
                oldest - youngest,
                area > 0 ? area : 0,
                area > 0 ? area / (oldest - youngest) : 0));
        previous = law;
        beyond = further;
        continue;
      }
      previous = null;
      if (oldest > law.end()) {
        double end = Math.max(youngest, law.end());
        slices.add(new SurvivalSlice(window, lead - oldest, oldest - end, 0, 0));
        oldest = end;
      }
      if (oldest > youngest) {
        cut(slices, window, law, lead, youngest, oldest);
      }
    }
    return slices;
  }

  private static void cut(
      List<SurvivalSlice> slices,
      int window,
      SurvivalTable law,
      double lead,
      double youngest,
      double end) {
    double highest = law.survival(youngest);
    double oldest = end;
    double low = law.survival(Math.nextDown(oldest));
    double beyond = law.meanBeyond(oldest);
    for (int level = SHARES.length - 1; oldest > youngest; level--) {
      boolean crossed = level >= 0 && SHARES[level] > low && SHARES[level] < highest;
      double age = crossed ? Math.max(youngest, law.ageAt(SHARES[level])) : youngest;
      if ((crossed || level < 0) && age < oldest) {
        double length = oldest - age;
        double high = crossed ? law.survival(age) : highest;
        double further = law.meanBeyond(age);
        double mean = Math.max(0, Math.min(1, (further - beyond) / length));
        double variance = Math.max(0, (high - mean) * (mean - low)) / 3;
        double survival = mean > 0 ? mean + variance / mean : 0;
        slices.add(new SurvivalSlice(window, lead - oldest, length, mean * length, survival));
        oldest = age;
        beyond = further;
        low = age > youngest ? law.survival(Math.nextDown(age)) : high;
      }
    }
  }
}
