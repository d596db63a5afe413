package io.tidemark.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.tidemark.config.Settings;
import io.tidemark.engine.Events;
import io.tidemark.engine.HourlyFitter;
import io.tidemark.engine.LiveStream;
import io.tidemark.engine.StreamEngine;
import io.tidemark.engine.StreamSnapshot;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.kafka.broker.PortCheck;
import io.tidemark.plugins.Plugins;
import io.tidemark.replay.Playback;
import io.tidemark.testing.Installation;
import io.tidemark.testing.PrometheusProcess;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/** A real Prometheus scrapes the same streams as two jobs: "full", and "compact". */
class CompactMetricsIT {
  private static final int NOW = 2 * Events.DAY;
  private static final Path DASHBOARDS = Installation.CHECKOUT.resolve("dashboards");

  private static HttpServer service;
  private static PrometheusProcess prometheus;

  @BeforeAll
  static void scrape(@TempDir Path folder) throws Exception {
    List<StreamSnapshot> streams =
        List.of(
            stream("short", NOW, minute -> 10, "capacity", "25"),
            stream("roomy", NOW, minute -> 10, "capacity", "500"),
            stream(
                "scaled",
                NOW,
                minute -> 10,
                "capacity",
                "25",
                "max-capacity",
                "200",
                "sessions-per-unit",
                "5"),
            stream("silent", NOW - Events.HOUR, minute -> 10, "capacity", "500"),
            stream("growing", NOW, minute -> minute / 10, "capacity", "5000"),
            stream("learning", 10, minute -> 10));
    service = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    service.createContext(
        "/",
        exchange -> {
          boolean compact = exchange.getRequestURI().getPath().equals("/compact");
          PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
          Settings settings =
              Settings.of(Map.of("tidemark.metrics.compact", String.valueOf(compact)));
          EpsilonMetrics.register(registry, settings);
          exchange.getResponseHeaders().add("Content-Type", Exposition.CONTENT_TYPE);
          exchange.getResponseHeaders().add("Content-Encoding", "gzip");
          exchange.sendResponseHeaders(200, 0);
          try (exchange) {
            Iterator<byte[]> chunks =
                new Exposition(registry.getPrometheusRegistry(), settings)
                    .scrape(streams, new GzipBuffer());
            while (chunks.hasNext()) {
              exchange.getResponseBody().write(chunks.next());
            }
          }
        });
    service.start();
    prometheus =
        new PrometheusProcess(folder)
            .start(
                """
        global: {scrape_interval: 1s}
        scrape_configs:
          - {job_name: full, metrics_path: /full, static_configs: [{targets: ["%1$s"]}]}
          - {job_name: compact, metrics_path: /compact, static_configs: [{targets: ["%1$s"]}]}
        """
                    .formatted(PortCheck.LOOPBACK + ":" + service.getAddress().getPort()));
    await()
        .atMost(Duration.ofMinutes(2))
        .ignoreExceptions()
        // A rate needs two scrapes.
        .until(() -> prometheus.query("sum_over_time(up[5m]) >= 2").size() == 2);
  }

  @AfterAll
  static void stop() {
    service.stop(0);
    if (prometheus != null) {
      prometheus.close();
    }
  }

  @Test
  void noStreamHasMoreThanFifteenSeries() throws Exception {
    assertThat(streams("count by (job, stream) ({stream!=''}) <= 15", "compact")).hasSize(6);
  }

  @Test
  void everyAlertAboutAStreamHoldsForTheSameStreams() throws Exception {
    Object rules = new Yaml().load(Files.readString(DASHBOARDS.resolve("prometheus/alerts.yaml")));
    List<String> conditions =
        new ObjectMapper()
            .valueToTree(rules).findValuesAsText("expr").stream()
                .filter(condition -> condition.contains("stream"))
                .toList();
    assertThat(conditions).hasSizeGreaterThanOrEqualTo(6);
    for (String condition : conditions) {
      // The streams began less than three days ago, with counters of zero.
      String now = condition.replace("offset 3d", "* 0");
      assertThat(streams(now, "compact"))
          .as(condition)
          .isNotEmpty()
          .isEqualTo(streams(now, "full"));
    }
  }

  @Test
  void onlyThePanelsThatTheManualNamesGoEmpty() throws Exception {
    Set<String> emptied = new TreeSet<>();
    for (String name : List.of("fleet", "stream")) {
      JsonNode dashboard =
          new ObjectMapper()
              .readTree(DASHBOARDS.resolve("grafana/tidemark-" + name + ".json").toFile());
      for (JsonNode panel : dashboard.get("panels")) {
        if (hasData(panel, "full") && !hasData(panel, "compact")) {
          emptied.add(panel.get("title").asText());
        }
      }
    }
    assertThat(emptied)
        .containsExactly("Arrivals", "Outage probability", "Overruns expected and observed");
    assertThat(Files.readString(Installation.CHECKOUT.resolve("docs/sizing.md"))).contains(emptied);
  }

  private static boolean hasData(JsonNode panel, String job) throws Exception {
    for (String query : panel.findValuesAsText("expr")) {
      // Grafana offers the horizons that the job has, so under "compact" only the longest.
      String filled =
          query
              .replace("$job", job)
              .replace("$stream", "scaled")
              .replace("$epsilon", "0.01")
              .replace("$horizon", "1h")
              .replace("$__rate_interval", "5m")
              .replaceAll(" offset \\w+", "");
      if (filled.contains("tidemark_") && !prometheus.query(filled).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  private static Set<String> streams(String query, String job) throws Exception {
    return prometheus
        .query(query)
        .valueStream()
        .filter(series -> series.at("/metric/job").asText().equals(job))
        .map(series -> series.at("/metric/stream").asText())
        .collect(Collectors.toSet());
  }

  private static StreamSnapshot stream(
      String name, int until, IntUnaryOperator count, String... settings) {
    String[] all =
        Stream.concat(
                Stream.of("holding", "exponential:3m", "horizon", "15m,1h"), Stream.of(settings))
            .toArray(String[]::new);
    StreamSettings own = LiveStream.settings(all);
    StreamEngine engine =
        new StreamEngine(
            name, own, new HourlyFitter(), own.forecaster(Plugins.builtIn().solver(own.solver())));
    Playback.play(
        engine,
        Events.counts(0, until, count),
        Events.at(NOW),
        Duration.ofMinutes(5),
        new Playback.Listener() {});
    return engine.snapshot();
  }
}
