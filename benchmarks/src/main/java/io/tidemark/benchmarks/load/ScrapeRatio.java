package io.tidemark.benchmarks.load;

import io.tidemark.benchmarks.Checkout;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Scrapes this checkout's service and the release's in turn. Both have the same streams. */
@Command(
    name = "scrape",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description = "Compare the time of a scrape with the release's.")
public final class ScrapeRatio implements Callable<Integer> {
  private static final double TARGET = 0.25;
  private static final int WARM_UP = 4;

  /** A little more than a first model needs. */
  private static final int HISTORY_MINUTES = 70;

  private static final String SETTINGS =
      """
      tidemark:
        application-id: %s
        inputs: [{topic: tidemark.arrivals, format: json}]
        max-streams: %d
        defaults: {holding: "lognormal:3m,cv=2", capacity: 500}
      """;

  @Option(names = "--streams", description = "How many.")
  int streams = 10_000;

  @Option(names = "--rounds", description = "Timed ones. The medians count.")
  int rounds = 9;

  @Option(names = "--java-options", description = "For both services.")
  String javaOptions = "-Xmx3g";

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new ScrapeRatio()).execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    LoadTestEnvironment rig = new LoadTestEnvironment();
    rig.createTopic(ServiceUnderLoad.INPUT, Map.of());
    LiveCounts counts =
        new LiveCounts(
            rig.producer(Map.of()),
            List.of(new TrafficKind(0)),
            streams,
            Instant.now().getEpochSecond() / 60 - HISTORY_MINUTES);
    counts.start();
    List<ServiceUnderLoad> services =
        List.of(
            start(rig, "current", Checkout.current()), start(rig, "released", Checkout.released()));

    double[][] cpu = new double[2][rounds];
    double[][] clock = new double[2][rounds];
    long[] series = new long[2];
    for (int round = -WARM_UP; round < rounds; round++) {
      for (int side = 0; side < 2; side++) {
        ServiceUnderLoad service = services.get(side);
        awaitQuiet(services);
        double before = service.cpuSeconds();
        ServiceUnderLoad.Scrape scrape = service.scrape();
        cpu[side][Math.max(0, round)] = scrape.cpuAfter() - before;
        clock[side][Math.max(0, round)] = scrape.seconds();
        series[side] = scrape.series();
      }
    }
    double ratio = median(clock[0]) / median(clock[1]);
    System.out.printf(
        Locale.ROOT,
        "Scrape of %,d streams: %,d series in %.2f s, against the release's %,d in %.2f s = %.2f (at most %.2f: %s); by processor time %.2f s / %.2f s = %.2f%n",
        streams,
        series[0],
        median(clock[0]),
        series[1],
        median(clock[1]),
        ratio,
        TARGET,
        ratio <= TARGET ? "met" : "MISSED",
        median(cpu[0]),
        median(cpu[1]),
        median(cpu[0]) / median(cpu[1]));
    return ratio <= TARGET ? 0 : 1;
  }

  private ServiceUnderLoad start(LoadTestEnvironment rig, String name, Checkout checkout)
      throws Exception {
    ServiceUnderLoad service =
        ServiceUnderLoad.start(rig, name, checkout, SETTINGS.formatted(name, streams), javaOptions);
    service
        .process()
        .await(
            "every stream's forecast",
            Duration.ofSeconds(15),
            () -> service.scrape().sum("tidemark_stream_ready") == streams);
    return service;
  }

  /** Waits out a minute's forecasts, which would be timed too. */
  private static void awaitQuiet(List<ServiceUnderLoad> services) throws Exception {
    services
        .get(0)
        .process()
        .await(
            "a pause between forecasts",
            Duration.ZERO,
            () -> {
              double before = services.stream().mapToDouble(ServiceUnderLoad::cpuSeconds).sum();
              Thread.sleep(500);
              return services.stream().mapToDouble(ServiceUnderLoad::cpuSeconds).sum() - before
                  < 0.15;
            });
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
