package io.tidemark.benchmarks;

import io.tidemark.benchmarks.Ratio.Goal;
import io.tidemark.buffer.chain.GMatrix;
import io.tidemark.fit.bursts.EmStep;
import io.tidemark.infinite.exact.FrequencyLoop;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs both sides of each ratio with JMH, and prints a line for it. */
public final class Runner {
  private static final List<Ratio> RATIOS =
      List.of(
          new Ratio(
              "direct",
              "Direct integration against the exact solver, load 10,000",
              ExactSolve.class,
              "directAtTenThousand",
              "atTenThousand",
              Goal.atLeast(2000)),
          new Ratio(
              "vector",
              "Exact solver, without vector instructions against with",
              ExactSolve.class,
              "scalarAtTenThousand",
              "atTenThousand",
              Goal.atLeast(1.1)),
          new Ratio(
              "allocation",
              "Bytes that the frequency loop allocates, 512 points against 16",
              FrequencyLoop.class,
              "fiveHundredTwelve",
              "sixteen",
              Goal.atMost(2),
              Ratio.Cost.BYTES),
          new Ratio(
              "g-matrix",
              "G matrix at 256 phases, textbook against Tidemark",
              GMatrix.class,
              "textbook",
              "tidemark",
              Goal.atLeast(1)),
          new Ratio(
              "em",
              "EM step on 10,000 samples, textbook against Tidemark",
              EmStep.class,
              "textbook",
              "tidemark",
              Goal.atLeast(1)),
          new Ratio(
              "exact-load",
              "Exact solver, load 1,000,000 against 1,000",
              ExactSolve.class,
              "atMillion",
              "atThousand",
              Goal.atMost(100)),
          new Ratio(
              "live-load",
              "Live forecast, steady phases, load 1,000,000 against 100",
              LiveForecast.class,
              "steadyAtMillion",
              "steadyAtHundred",
              Goal.atMost(3)),
          new Ratio(
              "live-load",
              "Live forecast, switching phases, load 1,000,000 against 100",
              LiveForecast.class,
              "switchingAtMillion",
              "switchingAtHundred",
              Goal.atMost(3)),
          new Ratio(
              "fit",
              "Fit, 280 days of history against 28",
              Fit.class,
              "fortyWeeks",
              "fourWeeks",
              Goal.atMost(11)),
          new Ratio(
              "fit",
              "Fit, 1,000 arrivals a minute against 100",
              Fit.class,
              "tenTimesTheTraffic",
              "fourWeeks",
              Goal.atMost(1.3)));

  private final Map<String, Double> costs = new HashMap<>();

  private Runner() {}

  /** Exits with status 1 if a goal is missed, and 2 if a name is unknown. */
  public static void main(String[] arguments) throws RunnerException {
    List<String> names = List.of(arguments);
    if (!RATIOS.stream().map(Ratio::name).toList().containsAll(names)) {
      System.err.println("usage: benchmarks/run [NAME...]");
      RATIOS.forEach(ratio -> System.err.printf("  %-14s %s%n", ratio.name(), ratio.title()));
      System.err.println(
          "or, for whole commands and the release: benchmarks/run commands [start|replay|scaling]");
      System.err.println("or, for a replay on one core and on two: benchmarks/run replay");
      System.err.println("or, for the whole service: benchmarks/run ingest|fleet|scrape [--help]");
      System.exit(names.contains("--help") ? 0 : 2);
    }
    Runner runner = new Runner();
    boolean allMet = true;
    for (Ratio ratio : RATIOS) {
      if (names.isEmpty() || names.contains(ratio.name())) {
        allMet &= runner.report(ratio);
      }
    }
    System.exit(allMet ? 0 : 1);
  }

  private boolean report(Ratio ratio) throws RunnerException {
    double first = measure(ratio, ratio.first());
    double second = measure(ratio, ratio.second());
    boolean met = ratio.goal().isMetBy(first / second);
    System.out.printf(
        Locale.ROOT,
        "%-62s %10.3f %-2s / %9.3f %-2s = %8.2f  (%s: %s)%n",
        ratio.title(),
        first,
        ratio.cost().unit,
        second,
        ratio.cost().unit,
        first / second,
        ratio.goal(),
        met ? "met" : "MISSED");
    return met;
  }

  /** The median over the iterations. */
  private double measure(Ratio ratio, String method) throws RunnerException {
    Class<?> benchmark = ratio.benchmark();
    String name = benchmark.getName() + "." + method;
    if (!costs.containsKey(name)) {
      System.err.println("measuring " + benchmark.getSimpleName() + "." + method);
      Options options =
          new OptionsBuilder()
              .include("^" + Pattern.quote(name) + "$")
              .forks(1)
              .addProfiler(ratio.cost().profiler)
              .shouldFailOnError(true)
              .verbosity(VerboseMode.SILENT)
              .build();
      var result = new org.openjdk.jmh.runner.Runner(options).runSingle();
      costs.put(
          name,
          Objects.requireNonNull(result.getSecondaryResults().get(ratio.cost().label))
              .getStatistics()
              .getPercentile(50));
    }
    return Objects.requireNonNull(costs.get(name));
  }
}
