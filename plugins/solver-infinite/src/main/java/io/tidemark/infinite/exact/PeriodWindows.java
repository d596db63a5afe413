package io.tidemark.infinite.exact;

import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Traffic;
import io.tidemark.api.model.Window;
import io.tidemark.numerics.PhaseProbabilities;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The windows of one period, by their age at a given moment, for a closed group of phases. */
final class PeriodWindows {
  private static final double NEVER_MIXES = 1e15;

  /** Infinite for steady traffic. */
  final double period;

  /** The newest first. */
  final List<AgedWindow> spans = new ArrayList<>();

  final List<CountingProbability> chances;

  /** Those of the window in force at the moment itself. */
  final GroupArrivals present;

  private final Traffic traffic;
  private final int[] group;
  private final double offset;
  private double mixingTime = Double.NaN;

  record AgedWindow(double young, double old, GroupArrivals arrivals, CountingProbability chance) {}

  /** Windows that are all older than the horizon are left out. */
  PeriodWindows(
      Traffic traffic, int[] group, CountedSessions counted, double time, double horizon) {
    this.traffic = traffic;
    this.group = group;
    List<Window> windows = traffic.windows();
    int count = windows.size();
    period = count == 1 ? Double.POSITIVE_INFINITY : traffic.period();
    offset = count == 1 ? 0 : time - period * Math.floor(time / period);
    int current = -1;
    while (current + 1 < count && windows.get(current + 1).start() <= offset) {
      current++;
    }
    present = new GroupArrivals(windows.get(Math.floorMod(current, count)).bmap(), group);
    Map<@Nullable HoldingLaw, CountingProbability> byLaw = new HashMap<>();
    double young = 0;
    for (int index = current; young < period && young < horizon; index--) {
      Window window = windows.get(Math.floorMod(index, count));
      double start = window.start() + period * Math.floorDiv(index, count);
      double old = count == 1 ? period : Math.min(period, offset - start);
      if (old > young) {
        HoldingLaw law = counted == CountedSessions.ARRIVED ? null : window.requiredHolding();
        // The first hash code of a record takes a tenth of a small solve's time.
        CountingProbability chance =
            count == 1
                ? new CountingProbability(counted, law)
                : byLaw.computeIfAbsent(law, key -> new CountingProbability(counted, key));
        spans.add(new AgedWindow(young, old, new GroupArrivals(window.bmap(), group), chance));
        young = old;
      }
    }
    chances = spans.stream().map(AgedWindow::chance).distinct().toList();
  }

  /** A time at which the traffic is as it was this long before the moment. */
  double timeLike(double age) {
    return Double.isInfinite(period) ? 0 : offset - age % period;
  }

  /** Within a factor of two, the time in which the phases forget where they were. */
  double mixingTime() {
    if (Double.isNaN(mixingTime)) {
      double fastest = spans.stream().mapToDouble(span -> span.arrivals.fastest).max().orElse(0);
      mixingTime = group.length == 1 ? 0 : Math.min(NEVER_MIXES, 0.5 / fastest);
      while (mixingTime > 0 && mixingTime < NEVER_MIXES && memory(mixingTime) > 1 / Math.E) {
        mixingTime *= 2;
      }
    }
    return mixingTime;
  }

  /** Dobrushin's coefficient of the time just before the moment. */
  private double memory(double length) {
    double whole = length > period ? period * Math.floor(length / period) : length;
    DMatrixRMaj moves = PhaseProbabilities.transitions(traffic, offset - whole, offset);
    double largest = 0;
    for (int first : group) {
      for (int second : group) {
        double distance = 0;
        for (int to : group) {
          distance += Math.abs(moves.get(first, to) - moves.get(second, to)) / 2;
        }
        largest = Math.max(largest, distance);
      }
    }
    return largest;
  }
}
