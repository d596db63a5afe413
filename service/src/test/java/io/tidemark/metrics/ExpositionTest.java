package io.tidemark.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.tidemark.api.solve.Basis;
import io.tidemark.config.Settings;
import io.tidemark.engine.StreamSnapshot;
import io.tidemark.engine.calibration.Score;
import io.tidemark.engine.forecast.Forecast;
import io.tidemark.engine.forecast.ForecastPoint;
import io.tidemark.engine.growth.BusyLoads;
import io.tidemark.engine.growth.Growth;
import io.tidemark.engine.growth.Weeks;
import io.tidemark.engine.history.HistoryExport;
import io.tidemark.engine.overrun.OverrunScore;
import io.tidemark.engine.overrun.TailQuantiles;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.settings.Unit;
import io.tidemark.engine.status.Readiness;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;

class ExpositionTest {
  private static final Instant NOW = Instant.parse("2026-03-02T10:00:00Z");
  private static final StreamSettings SETTINGS =
      StreamSettings.DEFAULTS.with(
          Map.of(
              "horizon", "90m", "epsilon", "1e-7", "sessions-per-unit", 50, "max-capacity", 900));

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  @Test
  void writesEveryMetricOfAStream() throws IOException {
    try (InputStream golden = getClass().getResourceAsStream("stream.prom")) {
      assertThat(scrape(Map.of(), forecasting()).lines())
          .containsExactlyInAnyOrderElementsOf(
              new String(golden.readAllBytes(), UTF_8).lines().toList());
    }
  }

  @Test
  void leavesOutWhatIsNotKnownAndEscapesNames() throws IOException {
    assertThat(samples(scrape(Map.of(), learning("a\"b\\c é"))))
        .containsExactly(
            "tidemark_arrivals_total{stream=\"a\\\"b\\\\c é\"} 7.0",
            "tidemark_stream_ready{stream=\"a\\\"b\\\\c é\"} 0.0");
  }

  @Test
  void theCompactFormHasFifteenSeriesWithAllThatTheAlertsAndTheAutoscalerAskOfAStream()
      throws IOException {
    List<String> full = samples(scrape(Map.of(), forecasting()));
    List<String> compact =
        samples(scrape(Map.of("tidemark.metrics.compact", "true"), forecasting()));
    assertThat(compact).hasSizeLessThanOrEqualTo(15).isSubsetOf(full);

    Map<String, Object> rules =
        new Yaml().load(Files.readString(Path.of("../dashboards/prometheus/alerts.yaml")));
    String conditions =
        String.join(" ", new ObjectMapper().valueToTree(rules).findValuesAsText("expr"))
            + Files.readString(Path.of("../deploy/keda/scaled-object.yaml"));
    List<String> needed =
        full.stream().map(ExpositionTest::metric).filter(conditions::contains).distinct().toList();
    assertThat(needed).hasSizeGreaterThan(10);
    assertThat(compact).map(ExpositionTest::metric).containsAll(needed);
  }

  @Test
  void manyStreamsComeInChunksAndEachHasItsOwnLines() throws IOException {
    List<StreamSnapshot> streams = new ArrayList<>();
    for (int index = 0; index < 600; index++) {
      streams.add(index % 3 == 1 ? forecasting() : learning("s" + index));
    }
    List<String> expected = new ArrayList<>();
    for (StreamSnapshot stream : streams) {
      expected.addAll(samples(scrape(Map.of(), stream)));
    }
    List<byte[]> chunks = new ArrayList<>();
    new Exposition(registry.getPrometheusRegistry(), Settings.of(Map.of()))
        .scrape(streams, new GzipBuffer())
        .forEachRemaining(chunks::add);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    chunks.forEach(packed::writeBytes);

    String text =
        new String(
            new GZIPInputStream(new ByteArrayInputStream(packed.toByteArray())).readAllBytes(),
            UTF_8);

    assertThat(chunks).hasSizeGreaterThan(2);
    assertThat(packed.size()).isLessThan(text.length() / 5);
    assertThat(samples(text).stream().sorted().toList())
        .isEqualTo(expected.stream().sorted().toList());
    assertThat(text.lines().filter(line -> line.startsWith("#"))).doesNotHaveDuplicates();
  }

  @Test
  void leavesOutWhatIsExcluded() throws IOException {
    new RecordCounters(registry, List.of("future"));

    String scrape =
        scrape(
            Map.of("tidemark.metrics.exclude", "*_ready, tidemark_records_read_total"),
            learning("a"));

    assertThat(samples(scrape))
        .containsExactly(
            "tidemark_arrivals_total{stream=\"a\"} 7.0",
            "tidemark_records_rejected_total{reason=\"future\"} 0.0");
  }

  @Test
  void boundsTheReasonsThatAPluginCanMake() throws IOException {
    RecordCounters counters = new RecordCounters(registry, List.of());
    IntStream.range(0, 1000).forEach(index -> counters.rejected("reason-" + index).increment());

    assertThat(samples(scrape(Map.of())))
        .hasSize(66)
        .contains("tidemark_records_rejected_total{reason=\"other\"} 936.0");
  }

  @Test
  void hasEveryMetricInTheManual() throws IOException {
    assertThat(Files.readString(Path.of("../docs/metrics.md")))
        .contains(
            StreamMetrics.ALL.stream()
                .map(family -> "`" + family.name().replace("_bits_per_second", "_sessions") + "`")
                .toList());
  }

  private String scrape(Map<String, String> settings, StreamSnapshot... streams)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new Exposition(registry.getPrometheusRegistry(), Settings.of(settings))
        .scrape(List.of(streams), new PlainBuffer())
        .forEachRemaining(out::writeBytes);
    return out.toString(UTF_8);
  }

  private static List<String> samples(String scrape) {
    return scrape.lines().filter(line -> !line.startsWith("#")).toList();
  }

  private static StreamSnapshot learning(String name) {
    return new StreamSnapshot(
        name,
        StreamSettings.DEFAULTS,
        SETTINGS.slot(),
        false,
        Unit.SESSIONS,
        Optional.empty(),
        new Readiness(Readiness.State.LEARNING, ""),
        List.of(),
        7,
        OptionalDouble.empty(),
        OptionalDouble.of(Double.NaN),
        OptionalLong.empty(),
        Optional.empty(),
        Optional.empty(),
        List.of(),
        List.of(),
        Growth.UNKNOWN,
        Optional.empty(),
        Optional.empty(),
        HistoryExport.EMPTY,
        Optional.empty());
  }

  private static StreamSnapshot forecasting() {
    Duration lead = Duration.ofMinutes(90);
    ForecastPoint now = point(NOW, 100, 0.001);
    ForecastPoint later = point(NOW.plus(lead), 200, 0.25);
    Forecast forecast =
        new Forecast(
            NOW,
            OptionalDouble.of(500),
            List.of(Basis.values()),
            List.of(now, later),
            List.of(
                new Forecast.Horizon(
                    Duration.ZERO, now, List.of(131.0), now.outage(), List.of(130.0)),
                new Forecast.Horizon(
                    lead,
                    later,
                    List.of(251.0),
                    Optional.of(new ForecastPoint.Outage(500, 0.375, 0.75)),
                    List.of(250.0))),
            List.of(
                new Forecast.Overrun(
                    lead,
                    OptionalDouble.of(0.5),
                    Optional.of(NOW.plusSeconds(600)),
                    List.of(640.0))),
            251,
            List.of(new Forecast.Shortfall(1e-7, Optional.empty())));
    return new StreamSnapshot(
        "edge",
        SETTINGS,
        SETTINGS.slot(),
        false,
        Unit.SESSIONS,
        Optional.empty(),
        new Readiness(Readiness.State.READY, ""),
        List.of(),
        1234,
        OptionalDouble.of(500),
        OptionalDouble.of(98),
        OptionalLong.of(4),
        Optional.of(NOW.plusSeconds(1)),
        Optional.of(NOW.minusSeconds(600)),
        List.of(new Score(lead, List.of(new Score.Tally(40, 0.5)))),
        List.of(new OverrunScore(lead, 12, 1.25, 2, List.of(new Score.Tally(13, 1)))),
        growing(),
        Optional.empty(),
        Optional.of(forecast),
        HistoryExport.EMPTY,
        Optional.empty());
  }

  private static ForecastPoint point(Instant at, double mean, double outage) {
    return new ForecastPoint(
        at,
        mean,
        mean - 10,
        mean + 10,
        List.of(new ForecastPoint.Required(1e-7, mean + 30, mean + 31)),
        Optional.of(new ForecastPoint.Outage(500, outage, 2 * outage)),
        TailQuantiles.of(0, risk -> 0),
        OptionalDouble.of(1.5),
        OptionalDouble.of(mean * 3),
        OptionalDouble.of(mean * 2));
  }

  /** It reaches max-capacity in the week of Monday 4 May 2026. */
  private static Growth growing() {
    long coming =
        new Weeks(ZoneOffset.UTC).of(Instant.parse("2026-03-09T00:00:00Z").toEpochMilli());
    BusyLoads past = BusyLoads.NONE;
    for (int week = -20; week < 0; week++) {
      past =
          past.with(
              coming + week, SETTINGS.maxCapacity().orElseThrow() * Math.pow(1.02, week - 7.5));
    }
    return Growth.of(past, coming);
  }

  private static String metric(String sample) {
    return sample.substring(0, sample.indexOf('{'));
  }
}
