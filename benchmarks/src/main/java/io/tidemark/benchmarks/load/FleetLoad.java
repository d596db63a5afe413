package io.tidemark.benchmarks.load;

import io.tidemark.benchmarks.load.ServiceUnderLoad.Scrape;
import io.tidemark.config.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import javax.management.JMException;
import org.apache.kafka.clients.producer.Producer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Runs one instance with a fleet of mature streams in real time, scrapes it each minute, and
 * restarts it on the way.
 *
 * <p>Eight simulated histories are copied into the changelog under all the names. Each stream keeps
 * its own times for refits and far forecasts, so the measured minutes hold their share of both. The
 * goal for CPU is for one busy minute to four ordinary ones, before and after the restart. Catching
 * up takes all that there is, so the restart is judged by the minutes that it misses.
 */
@Command(
    name = "fleet",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description = "Run the service with many streams that have four weeks of history each.")
public final class FleetLoad implements Callable<Integer> {
  private static final double MAX_CPU = 0.7;
  private static final double MAX_GIBIBYTES = 5;
  private static final double GIBIBYTE = 1 << 30;

  /** Prometheus's default timeout. */
  private static final double MAX_SCRAPE = 10;

  /** Scrapes after the restart that may find forecasts missing or late. */
  private static final int MAX_MISSED = 2;

  private static final int MAX_CATCH_UP = 8;

  /** Refits, far forecasts and checks of past forecasts fall on the clock's multiples of this. */
  private static final int BUSY_EVERY = 5;

  private static final String READY = "tidemark_stream_ready";
  private static final String FITTED = "tidemark_model_fit_timestamp_seconds";
  private static final String ISSUED = "tidemark_forecast_timestamp_seconds";

  /** A minute's forecasts begin after the grace of 15 s, and must be done before the next begin. */
  private static final int SECOND_OF_SCRAPE = 13;

  @Option(names = "--streams", description = "How many.")
  int streams = 50_000;

  @Option(names = "--kinds", description = "How many different histories they are copies of.")
  int kindCount = 8;

  @Option(
      names = "--minutes",
      description =
          "The fewest ordinary minutes to measure, besides a busy fifth one and the restart.")
  int minutes = 2;

  @Option(names = "--java-options", description = "For the service.")
  String javaOptions = "-Xmx4g";

  private final List<Reading> readings = new ArrayList<>();
  private int lateMinutes;
  private final DoubleSummaryStatistics busyCpu = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics ordinaryCpu = new DoubleSummaryStatistics();

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new FleetLoad()).execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    LoadTestEnvironment rig = new LoadTestEnvironment();
    rig.createTopic(ServiceUnderLoad.INPUT, Map.of());
    rig.createTopic(StateSeeder.CHANGELOG, Map.of("cleanup.policy", "compact"));
    String yaml = TrafficKind.SETTINGS.formatted(streams);
    List<TrafficKind> kinds = IntStream.range(0, kindCount).mapToObj(TrafficKind::new).toList();
    long firstMinute = currentMinute();
    Producer<String, byte[]> producer = rig.producer(Map.of());
    double seeded =
        seed(
            kinds,
            Files.writeString(rig.folder("seed").resolve("settings.yml"), yaml),
            firstMinute,
            producer);
    LiveCounts live = new LiveCounts(producer, kinds, streams, firstMinute);
    live.start();

    Instant started = Instant.now();
    ServiceUnderLoad service = ServiceUnderLoad.start(rig, yaml, javaOptions);
    System.out.printf(
        "Restored from the changelog and ready in %d s, with %.0f s of CPU%n",
        secondsSince(started), service.process().cpuSeconds());
    catchUp(rig, service);
    System.out.printf("Every forecast was on time after %d s%n", secondsSince(started));
    readings.subList(0, readings.size() - 1).clear();

    do {
      measureMinute(rig, service);
    } while (busyCpu.getCount() == 0);
    double resident = service.process().peakResidentBytes();
    long stopped = latest().minute();
    started = Instant.now();
    service = service.restart(rig);
    long ready = secondsSince(started);
    catchUp(rig, service);
    long missed = latest().minute() - stopped - 1;
    do {
      measureMinute(rig, service);
    } while (ordinaryCpu.getCount() < minutes);
    resident = Math.max(resident, service.process().peakResidentBytes());

    double sent = seeded + live.stop();
    System.out.printf(
        "Restart: ready in %d s, and %d minutes' forecasts were missing or late (at most %d)%n",
        ready, missed, MAX_MISSED);
    boolean holds = report() && missed <= MAX_MISSED && resident <= MAX_GIBIBYTES * GIBIBYTE;
    double heap = service.liveHeap();
    System.out.printf(
        "Memory: %.2f GiB resident at the peak (at most %.0f), with %s; %.2f GiB of heap after a full collection, or %.0f kB a stream%n",
        resident / GIBIBYTE, MAX_GIBIBYTES, javaOptions, heap / GIBIBYTE, heap / 1000 / streams);
    awaitArrivals(service, sent);
    System.out.println(
        "Every arrival was counted. The targets " + (holds ? "hold." : "do NOT hold."));
    return holds ? 0 : 1;
  }

  private static void awaitArrivals(ServiceUnderLoad service, double sent) throws Exception {
    service
        .process()
        .await(
            "every arrival to be counted",
            Duration.ofSeconds(3),
            () -> service.scrape().sum("tidemark_arrivals_total") == sent);
  }

  /** Returns the arrivals in all the histories. */
  private double seed(
      List<TrafficKind> kinds, Path yaml, long untilMinute, Producer<String, byte[]> producer) {
    Settings settings = Settings.load(Optional.of(yaml), Map.of());
    System.err.println("Fitting four weeks of " + kinds.size() + " kinds of traffic");
    List<StateSeeder> originals =
        kinds.parallelStream().map(kind -> new StateSeeder(kind, settings, untilMinute)).toList();
    System.err.println("Writing " + streams + " copies to the changelog");
    long bytes =
        IntStream.range(0, streams)
            .parallel()
            .mapToLong(
                index ->
                    originals
                        .get(index % kindCount)
                        .write(kinds.get(index % kindCount).streamName(index), producer))
            .sum();
    producer.flush();
    System.out.printf(
        "%,d streams on %d cores, with %d kB of stored state each%n",
        streams, cores(), bytes / 1000 / streams);
    return IntStream.range(0, streams)
        .mapToDouble(index -> originals.get(index % kindCount).arrivals())
        .sum();
  }

  /** Goes on until a scrape finds every forecast on time. */
  private void catchUp(LoadTestEnvironment rig, ServiceUnderLoad service) throws Exception {
    for (int tries = 0; tries < MAX_CATCH_UP; tries++) {
      if (read(rig, service, (Instant.now().getEpochSecond() - SECOND_OF_SCRAPE) / 60 + 1)) {
        return;
      }
    }
    lateMinutes++;
  }

  private void measureMinute(LoadTestEnvironment rig, ServiceUnderLoad service) throws Exception {
    Reading former = latest();
    lateMinutes += read(rig, service, former.minute() + 1) ? 0 : 1;
    (former.minute() % BUSY_EVERY == 0 ? busyCpu : ordinaryCpu)
        .accept(latest().cpu() - former.cpu());
  }

  /** Scrapes in a minute, and says whether every stream has the forecast of the minute before. */
  private boolean read(LoadTestEnvironment rig, ServiceUnderLoad service, long minute)
      throws Exception {
    double before = readings.isEmpty() ? 0 : latest().cpu();
    readings.add(Reading.at(minute, rig, service));
    Scrape scrape = latest().scrape();
    long onTime =
        scrape.of(ISSUED).filter(issued -> issued >= 60.0 * (double) (minute - 1)).count();
    System.err.printf(
        "%s: %.1f s of CPU, a scrape in %.1f s, %,d forecasts on time, %.2f GiB resident at the peak%n",
        TrafficKind.time(minute),
        latest().cpu() - before,
        scrape.seconds(),
        onTime,
        service.process().peakResidentBytes() / GIBIBYTE);
    return onTime == streams && scrape.sum(READY) == streams;
  }

  private Reading latest() {
    return readings.get(readings.size() - 1);
  }

  private boolean report() {
    Reading first = readings.get(0);
    Reading last = latest();
    double seconds = (double) Duration.between(first.time(), last.time()).toMillis() / 1000;
    double streamMinutes = streams * seconds / 60;
    double share = (last.cpu() - first.cpu()) / seconds / cores();
    double perMinute =
        (busyCpu.getAverage() + (BUSY_EVERY - 1) * ordinaryCpu.getAverage()) / BUSY_EVERY;
    double steadyShare = perMinute / 60 / cores();
    System.out.printf(
        "Other minutes in which a forecast was late: %d of %d%n",
        lateMinutes, busyCpu.getCount() + ordinaryCpu.getCount());
    System.out.printf(
        "CPU: %.0f%% of the machine (at most %.0f%%), or %.2f ms a stream and minute; %.0f%% over the whole run, with catching up after the restart; the broker and this program took %.0f%% more%n",
        100 * steadyShare,
        100 * MAX_CPU,
        1000 * perMinute / streams,
        100 * share,
        100 * (last.rigCpu() - first.rigCpu()) / seconds / cores());
    double before = first.scrape().of(ISSUED).max().orElseThrow();
    long refitted = last.scrape().of(FITTED).filter(fitted -> fitted > before).count();
    System.out.printf(
        "Streams refitted: %d, where a refit a day makes %.0f%n", refitted, streamMinutes / 1440);
    double slowest =
        readings.stream().mapToDouble(reading -> reading.scrape().seconds()).max().orElseThrow();
    System.out.printf(
        "Slowest scrape: %.1f s, for %,d series in %.1f MB of gzip%n",
        slowest, last.scrape().series(), last.scrape().bytes() / 1e6);
    System.out.printf(
        "Written a stream and minute, compressed: %.0f bytes of changelog, %.0f of forecasts%n",
        (double) (last.changelog() - first.changelog()) / streamMinutes,
        (double) (last.forecasts() - first.forecasts()) / streamMinutes);
    return lateMinutes == 0 && steadyShare <= MAX_CPU && slowest <= MAX_SCRAPE;
  }

  private static int cores() {
    return Runtime.getRuntime().availableProcessors();
  }

  private static long currentMinute() {
    return Instant.now().getEpochSecond() / 60;
  }

  private static long secondsSince(Instant time) {
    return Duration.between(time, Instant.now()).toSeconds();
  }

  private record Reading(
      long minute,
      Instant time,
      double cpu,
      double rigCpu,
      long changelog,
      long forecasts,
      Scrape scrape) {
    static Reading at(long minute, LoadTestEnvironment rig, ServiceUnderLoad service)
        throws InterruptedException, JMException, IOException {
      Instant due = TrafficKind.time(minute).plusSeconds(SECOND_OF_SCRAPE);
      Thread.sleep(Math.max(0, Duration.between(Instant.now(), due).toMillis()));
      return new Reading(
          minute,
          Instant.now(),
          service.cpuSeconds(),
          ChildProcess.cpuSeconds(ProcessHandle.current()),
          rig.bytesWritten(StateSeeder.CHANGELOG),
          rig.bytesWritten("tidemark.forecasts"),
          service.scrape());
    }
  }
}
