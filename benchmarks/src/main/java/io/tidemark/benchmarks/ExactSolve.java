package io.tidemark.benchmarks;

import io.tidemark.api.Node;
import io.tidemark.api.model.Batch;
import io.tidemark.api.model.Bmap;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Matrix;
import io.tidemark.api.model.ScenarioFormat;
import io.tidemark.api.model.SizeLaw;
import io.tidemark.api.model.Traffic;
import io.tidemark.api.solve.Answer;
import io.tidemark.api.solve.Solver;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Capacities on both bases for 4 phases, batches of up to 4 sessions, and gamma holding times.
 *
 * <p>The targets are ε = 1e-2, 1e-4 and 1e-8. The phases' rates span a factor of 4.7, and the load
 * is scaled by the arrival rates alone.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@Warmup(iterations = 4, time = 3)
@Measurement(iterations = 5, time = 2)
public class ExactSolve {
  private static final double[][] SWITCHING = {
    {0, 0.004, 0.001, 0}, {0.005, 0, 0.003, 0.001}, {0.002, 0.008, 0, 0.003}, {0, 0.005, 0.015, 0}
  };
  private static final double[] LEVELS = {0.55, 1, 1.6, 2.6};
  private static final SizeLaw.Table SIZE = new SizeLaw.Table(List.of(0.6, 0.25, 0.1, 0.05));
  private static final HoldingLaw HOLDING = new HoldingLaw.Gamma(60, 2);
  private static final List<Double> EPSILONS = List.of(0.01, 1e-4, 1e-8);

  /** Both methods must give the outage at each capacity to this relative accuracy. */
  private static final double AGREEMENT = 1e-6;

  private final Solver solver = BuiltIn.solver("infinite-server");

  /** The exact solver's outages at its capacities, which the direct method must match. */
  @State(Scope.Benchmark)
  public static class Expected {
    private List<Node> outages = List.of();

    @Setup
    public void solve(ExactSolve benchmark) {
      Map<String, Object> scenario = scenario(1e4);
      Node first = Node.of(benchmark.solver.solve(Node.of(scenario)).results().get(0));
      scenario.put("capacity", first.get("capacity").list(row -> row.get("time").number()));
      Node second = Node.of(benchmark.solver.solve(Node.of(scenario)).results().get(0));
      outages = second.get("outage").list(row -> row);
    }
  }

  @Benchmark
  public Answer atThousand() {
    return solver.solve(Node.of(scenario(1e3)));
  }

  @Benchmark
  public Answer atTenThousand() {
    return solver.solve(Node.of(scenario(1e4)));
  }

  @Benchmark
  @Fork(jvmArgsAppend = "-XX:-UseSuperWord")
  public Answer scalarAtTenThousand() {
    return atTenThousand();
  }

  @Benchmark
  public Answer atMillion() {
    return solver.solve(Node.of(scenario(1e6)));
  }

  @Benchmark
  @BenchmarkMode(Mode.SingleShotTime)
  @Warmup(iterations = 0)
  @Measurement(iterations = 1)
  public DirectMethod directAtTenThousand(Expected expected) {
    DirectMethod direct = new DirectMethod(bmap(1e4), SIZE, HOLDING, stationary());
    for (Node outage : expected.outages) {
      double exact = outage.get("time").number();
      double found = direct.above((int) outage.get("capacity").number());
      if (!(Math.abs(found - exact) <= AGREEMENT * exact)) {
        throw new IllegalStateException("the direct method gives " + found + " for " + exact);
      }
    }
    return direct;
  }

  private static Map<String, Object> scenario(double load) {
    Map<String, Object> scenario = ScenarioFormat.write(Traffic.steady(bmap(load), HOLDING));
    scenario.put("epsilon", EPSILONS);
    return scenario;
  }

  public static Bmap bmap(double load) {
    double[] shares = stationary();
    double meanLevel = 0;
    for (int phase = 0; phase < LEVELS.length; phase++) {
      meanLevel += shares[phase] * LEVELS[phase];
    }
    double[] rates = new double[LEVELS.length];
    double[][] d0 = new double[LEVELS.length][];
    for (int phase = 0; phase < LEVELS.length; phase++) {
      rates[phase] = load * LEVELS[phase] / (meanLevel * SIZE.mean() * HOLDING.mean());
      d0[phase] = SWITCHING[phase].clone();
      d0[phase][phase] = -rates[phase] - Arrays.stream(SWITCHING[phase]).sum();
    }
    return new Bmap(Matrix.of(d0), List.of(new Batch(Matrix.diagonal(rates), SIZE)));
  }

  /** Sweeps the balance equations until they hold. */
  private static double[] stationary() {
    double[] shares = {1, 1, 1, 1};
    for (int sweep = 0; sweep < 50 * shares.length; sweep++) {
      int to = sweep % shares.length;
      double inflow = 0;
      for (int from = 0; from < shares.length; from++) {
        inflow += shares[from] * SWITCHING[from][to];
      }
      shares[to] = inflow / Arrays.stream(SWITCHING[to]).sum();
    }
    double total = Arrays.stream(shares).sum();
    return Arrays.stream(shares).map(share -> share / total).toArray();
  }
}
