package io.tidemark.finite.grid;

import io.tidemark.api.model.Cohort;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Window;
import io.tidemark.finite.offered.LoadCumulants;
import io.tidemark.finite.offered.LoadTail;
import io.tidemark.finite.offered.OfferedLoad;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The windows and the offered load of one group of phases. Not thread-safe. */
final class GroupTraffic {
  final int[] phases;

  /** Where phases switch: one phase that is as busy as any of them. */
  final Optional<GroupTraffic> ceiling;

  private final List<Window> windows;
  private final double[] starts;
  private final OfferedLoad offered;
  private final boolean exponentialCohorts;
  private final Map<Integer, GroupWindow> known = new HashMap<>();
  private final Map<Double, List<LoadTail>> tails = new HashMap<>();

  GroupTraffic(
      int[] phases, List<Cohort> cohorts, OfferedLoad offered, Optional<OfferedLoad> highest) {
    this.phases = phases;
    windows = offered.windows();
    ceiling = highest.map(load -> new GroupTraffic(new int[] {0}, cohorts, load, Optional.empty()));
    this.offered = offered;
    starts = windows.stream().mapToDouble(Window::start).toArray();
    HoldingLaw law = windows.get(0).requiredHolding();
    exponentialCohorts =
        law instanceof HoldingLaw.Exponential
            && windows.stream().allMatch(window -> law.equals(window.holding()))
            && cohorts.stream().allMatch(cohort -> law.equals(cohort.holding()));
  }

  /** Whether the chain is exact in a window without a projection of the holding law. */
  boolean isMarkovian(GroupWindow window) {
    return exponentialCohorts && window.markovian();
  }

  /** The last window that starts before a time, or the first one. */
  int indexBefore(double time) {
    int found = Arrays.binarySearch(starts, time);
    return Math.max(0, found >= 0 ? found - 1 : -found - 2);
  }

  double start(int index) {
    return starts[index];
  }

  GroupWindow window(int index) {
    return known.computeIfAbsent(
        index, first -> GroupWindow.of(windows.get(index), offered.holding(index), phases));
  }

  /** The traffic between two times. Several windows give their mean rates. */
  GroupWindow between(double from, double to) {
    int last = indexBefore(to);
    if (last == 0 || starts[last] <= from) {
      return window(last);
    }
    double[] rates = new double[phases.length];
    double end = to;
    for (int index = last; end > from; index--) {
      double start = index == 0 ? from : Math.max(from, starts[index]);
      for (int phase = 0; phase < rates.length; phase++) {
        rates[phase] += window(index).phases().get(phase).rate() * (end - start) / (to - from);
      }
      end = start;
    }
    return window(indexBefore((from + to) / 2)).withRates(rates);
  }

  List<LoadCumulants> loads(double time) {
    List<LoadCumulants> all = offered.at(time);
    return Arrays.stream(phases).mapToObj(all::get).toList();
  }

  /**
   * The laws from which a chain starts at a time. What switching has added to their spread is left
   * out, since three moments would spread it beyond the busiest phase's load. The chain adds it
   * again.
   */
  List<LoadTail> startingLaws(double time) {
    return tails.computeIfAbsent(
        time,
        first -> {
          List<LoadCumulants> loads = loads(time);
          List<LoadTail> laws = new ArrayList<>();
          for (int phase = 0; phase < phases.length; phase++) {
            LoadCumulants load = loads.get(phase);
            double peakedness = 1 + window(indexBefore(time)).phases().get(phase).meanAhead();
            double variance = load.mean() * peakedness;
            boolean narrowed = phases.length > 1 && time > 0 && variance < load.variance();
            laws.add(
                new LoadTail(
                    narrowed
                        ? new LoadCumulants(
                            1, load.mean(), variance, variance * (2 * peakedness - 1))
                        : load,
                    List.of()));
          }
          return laws;
        });
  }
}
