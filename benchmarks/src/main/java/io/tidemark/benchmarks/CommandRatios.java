package io.tidemark.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * Whole commands: against the release, and in processor time against themselves on larger input.
 */
public final class CommandRatios {
  private static final List<String> NAMES = List.of("start", "replay", "scaling");
  private static final int SIX_WEEKS = 42;
  private static final int SHORT_DAYS = 10;
  private static final int STARTS = 9;
  private static final int REPLAYS = 3;

  private final Checkout current = Checkout.current();
  private final TraceFolder folder;
  private boolean allMet = true;

  private CommandRatios(TraceFolder folder) {
    this.folder = folder;
  }

  /** Exits with status 1 if a goal is missed, and 2 if a name is unknown. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    List<String> names = arguments.length == 0 ? NAMES : List.of(arguments);
    if (!NAMES.containsAll(names)) {
      System.err.println("usage: benchmarks/run commands [" + String.join("|", NAMES) + "]...");
      System.exit(2);
    }
    boolean met;
    try (TraceFolder folder = new TraceFolder()) {
      CommandRatios ratios = new CommandRatios(folder);
      // The first call may have to build.
      ratios.current.run("plugins");
      if (names.contains("start")) {
        ratios.start();
      }
      if (names.contains("replay")) {
        ratios.replay();
      }
      if (names.contains("scaling")) {
        ratios.scaling();
      }
      met = ratios.allMet;
    }
    System.exit(met ? 0 : 1);
  }

  private void start() throws IOException, InterruptedException {
    Path scenario =
        Files.writeString(
            folder.resolve("scenario.json"),
            """
        {"solver": "infinite-server", "epsilon": [0.01],
         "arrivals": {"type": "poisson", "rate": 2}, "holding": {"type": "exponential", "mean": 180}}
        """);
    againstRelease("A small solve", STARTS, 0.5, "solve", scenario.toString());
    againstRelease("A small inspect", STARTS, 0.5, "inspect", folder.counts(1, 1, 20).toString());
  }

  private void replay() throws IOException, InterruptedException {
    againstRelease(
        "Replay of six weeks", REPLAYS, 1.0 / 3, replayOf(folder.counts(1, SIX_WEEKS, 20)));
  }

  /** The two take turns, and the medians count. */
  private void againstRelease(String title, int rounds, double limit, String... command)
      throws IOException, InterruptedException {
    Checkout released = Checkout.released();
    released.run("plugins");
    List<Checkout.CommandCost> now = new ArrayList<>();
    List<Checkout.CommandCost> before = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      now.add(current.run(command));
      before.add(released.run(command));
    }
    report(
        title + ", against the release",
        median(now, Checkout.CommandCost::clockSeconds),
        median(before, Checkout.CommandCost::clockSeconds),
        "s",
        limit);
    report(
        "  and in processor time",
        median(now, Checkout.CommandCost::seconds),
        median(before, Checkout.CommandCost::seconds),
        "s",
        limit);
  }

  private static double median(
      List<Checkout.CommandCost> costs, ToDoubleFunction<Checkout.CommandCost> measure) {
    return costs.stream().mapToDouble(measure).sorted().toArray()[costs.size() / 2];
  }

  private void scaling() throws IOException, InterruptedException {
    Checkout.CommandCost one = replay(folder.counts(1, SHORT_DAYS, 20));
    report(
        "Replay at 10,000 times the load",
        replay(folder.counts(1, SHORT_DAYS, 2e5)).seconds(),
        one.seconds(),
        "s",
        1.5);
    tenfold("streams", replay(folder.counts(10, SHORT_DAYS, 20)), one);
    tenfold(
        "sessions",
        replay(folder.sessions(SHORT_DAYS, 100)),
        replay(folder.sessions(SHORT_DAYS, 10)));
  }

  private void tenfold(String what, Checkout.CommandCost large, Checkout.CommandCost small) {
    report("Replay of ten times the " + what, large.seconds(), small.seconds(), "s", 10);
    report("  and its memory", large.mebibytes(), small.mebibytes(), "MiB", 10);
  }

  private Checkout.CommandCost replay(Path file) throws IOException, InterruptedException {
    return current.run(replayOf(file));
  }

  private String[] replayOf(Path file) {
    return new String[] {
      "replay", file.toString(), "--holding=lognormal:3m,cv=2", "--out=" + folder.resolve("out")
    };
  }

  private void report(String title, double first, double second, String unit, double limit) {
    Ratio.Goal goal = Ratio.Goal.atMost(limit);
    boolean met = goal.isMetBy(first / second);
    allMet &= met;
    System.out.printf(
        Locale.ROOT,
        "%-44s %9.2f %-3s / %8.2f %-3s = %6.2f  (%s: %s)%n",
        title,
        first,
        unit,
        second,
        unit,
        first / second,
        goal,
        met ? "met" : "MISSED");
  }
}
