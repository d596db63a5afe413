package io.tidemark.infinite.live;

import io.tidemark.api.model.Batch;
import io.tidemark.api.model.Bmap;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Matrix;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.SizeLaw;
import io.tidemark.api.model.Window;
import io.tidemark.numerics.PhaseGroups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A projection in the quick form: each phase sends single sessions or logarithmic batches, and
 * arrivals don't change the phase. All leads of a forecast share it.
 */
final class SimpleProjection {
  /** The most changes of phase in one window that are followed step by step. */
  private static final double MAX_SWITCHES = 2000;

  /** Phases this unlikely change no outage that anyone asks for. */
  private static final double UNLIKELY = 1e-11;

  final double[] starts;
  final SurvivalTable[] laws;

  /** Sessions per second, by window and phase. */
  final double[][] rates;

  /** p / (1 − p) of the batches, by window and phase; 0 for single sessions. */
  final double[][] odds;

  final List<PhaseBlock> blocks = new ArrayList<>();

  private SimpleProjection(int windows, int phases) {
    starts = new double[windows];
    laws = new SurvivalTable[windows];
    rates = new double[windows][phases];
    odds = new double[windows][phases];
  }

  /** The plan up to a lead, unless the projection has no quick form. */
  static Optional<SimpleProjection> of(
      Projection projection, double lead, Function<HoldingLaw, SurvivalTable> tables) {
    int count = 1;
    while (count < projection.windows().size() && projection.windows().get(count).start() <= lead) {
      count++;
    }
    List<Window> windows = projection.windows().subList(0, count);
    SimpleProjection plan = new SimpleProjection(count, projection.phases().size());
    for (int index = 0; index < count; index++) {
      Window window = windows.get(index);
      plan.starts[index] = window.start();
      plan.laws[index] = tables.apply(window.requiredHolding());
      if (!readBatches(window.bmap(), plan.rates[index], plan.odds[index])) {
        return Optional.empty();
      }
    }
    for (int[] phases : groups(windows)) {
      double[] initial = new double[phases.length];
      Arrays.setAll(initial, index -> projection.phases().get(phases[index]));
      PhaseBlock block = new PhaseBlock(plan, windows, phases, initial);
      if (block.maxSwitches(lead) > MAX_SWITCHES) {
        return Optional.empty();
      }
      if (block.probability > UNLIKELY) {
        plan.blocks.add(block);
      }
    }
    return Optional.of(plan);
  }

  /** The window in force at a time that isn't before the first. */
  int windowAt(double time) {
    int found = Arrays.binarySearch(starts, time);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  /** The expected number of arrivals from the first window's start to this time. */
  double meanArrivals(double time) {
    double sum = 0;
    for (PhaseBlock block : blocks) {
      sum += block.probability * block.stateAt(time).arrivals;
    }
    return sum;
  }

  private static boolean readBatches(Bmap bmap, double[] rates, double[] odds) {
    for (Batch batch : bmap.batches()) {
      double batchOdds = 0;
      double meanSize = 1;
      if (batch.size() instanceof SizeLaw.Logarithmic law) {
        batchOdds = law.p() / (1 - law.p());
        meanSize = batchOdds / QuickMath.log1p(batchOdds);
      } else if (batch.size().mean() != 1) {
        return false;
      }
      Matrix batchRates = batch.rates();
      if (!batchRates.isDiagonal()) {
        return false;
      }
      for (int phase = 0; phase < rates.length; phase++) {
        double rate = batchRates.rowSum(phase);
        if (rate > 0) {
          if (rates[phase] > 0 && odds[phase] != batchOdds) {
            return false;
          }
          rates[phase] += rate * meanSize;
          odds[phase] = batchOdds;
        }
      }
    }
    return true;
  }

  private static List<int[]> groups(List<Window> windows) {
    PhaseGroups groups = new PhaseGroups(windows.get(0).bmap().phases());
    for (Window window : windows) {
      groups.link(window.bmap().d0());
    }
    return groups.list();
  }
}
