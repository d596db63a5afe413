package io.tidemark.infinite.exact;

import io.tidemark.benchmarks.ExactSolve;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * What the exact solver repeats along a band of frequencies: a step of each kind, their product,
 * and its interpolation to more points. There are 4 phases.
 */
@State(Scope.Benchmark)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class FrequencyLoop {
  private final ArrayPool pool = new ArrayPool();
  private final TimePanel panel =
      TimePanel.linear(
          new GroupArrivals(ExactSolve.bmap(1e4), new int[] {0, 1, 2, 3}),
          age -> 1 - age / 60,
          0,
          1);
  private final FrequencyBand few = band(16);
  private final FrequencyBand many = band(512);
  private final FrequencyBand fewTargets = band(32);
  private final FrequencyBand manyTargets = band(1024);
  private final PanelStep series =
      TaylorStep.of(panel, RadauRule.of(4), few, new int[] {0, 15}, 1e-8).orElseThrow();
  private final PanelStep collocation =
      new CollocationStep(panel, RadauRule.of(3), ThinnedGenerator.DiagonalShift.MIDDLE);

  @Benchmark
  public double sixteen() {
    return over(few, fewTargets);
  }

  @Benchmark
  public double fiveHundredTwelve() {
    return over(many, manyTargets);
  }

  private double over(FrequencyBand band, FrequencyBand targets) {
    Propagators older = series.over(band, pool);
    Propagators newer = collocation.over(band, pool);
    Propagators both = older.then(newer, pool).interpolate(band, targets, 0, pool);
    double result = both.matrices[0][0];
    pool.release(older.matrices);
    pool.release(newer.matrices);
    pool.release(both.matrices);
    return result;
  }

  private static FrequencyBand band(int points) {
    return new FrequencyBand(0, 0, 0.01).chebyshev(points);
  }
}
