package io.tidemark.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.tidemark.testing.DemoProcess;
import io.tidemark.testing.DemoPrometheus;
import io.tidemark.testing.Finished;
import io.tidemark.testing.Installation;
import io.tidemark.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class AlertsIT {
  private static final Path FOLDER = Installation.CHECKOUT.resolve("dashboards/prometheus");

  @Test
  void passTheirUnitTests() throws Exception {
    String promtool = Tools.require("promtool").toString();
    Finished.run(
            new ProcessBuilder(promtool, "test", "rules", "alerts.test.yaml")
                .directory(FOLDER.toFile()))
        .result();
  }

  @Test
  void eachHasAUnitTestAndARunbookEntry() throws IOException {
    String tests = Files.readString(FOLDER.resolve("alerts.test.yaml"));
    String runbook = Files.readString(Installation.CHECKOUT.resolve("docs/alerts.md"));
    assertThat(inTheRules("(?<=alert: )\\w+"))
        .isNotEmpty()
        .allSatisfy(
            alert -> {
              assertThat(tests)
                  .contains("runbook_url: docs/alerts.md#" + alert.toLowerCase(Locale.ROOT) + "\n");
              assertThat(runbook).contains("### " + alert + "\n");
            });
  }

  /** Unit tests can't notice a misspelt or renamed metric, since they invent their own series. */
  @Test
  void useOnlyMetricsThatTheServiceExports() throws Exception {
    // Each metric in sessions has a twin in bits per second, and an annotation's query fills in
    // either.
    List<String> used =
        inTheRules("tidemark_\\w+").stream()
            // The demo polls no Prometheus. PrometheusInputIT reads this one.
            .filter(name -> !name.equals("tidemark_input_up"))
            .map(name -> name.replaceAll("_(bits_per_second)?$", "_sessions"))
            .toList();
    await()
        .atMost(Duration.ofMinutes(2))
        .untilAsserted(
            () ->
                assertThat(
                        DemoProcess.shared()
                            .get("/metrics")
                            .lines()
                            .map(line -> line.split("[{ ]", 2)[0])
                            .distinct())
                    .containsAll(used));
  }

  @Test
  void theDemosShortfallFiresInPrometheusAndItsScaledStreamStaysQuiet() throws Exception {
    DemoPrometheus prometheus = DemoPrometheus.shared();
    String firing = "ALERTS{alertname='TidemarkShortfallPredicted', alertstate='firing'}";
    JsonNode alerts =
        await()
            .atMost(Duration.ofMinutes(2))
            .until(() -> prometheus.query(firing, Instant.now()), found -> !found.isEmpty());
    assertThat(alerts.at("/0/metric/stream").asText()).isEqualTo("checkout");
    assertThat(
            prometheus.query(
                "ALERTS and on (stream) tidemark_capacity_maximum_sessions", Instant.now()))
        .isEmpty();
  }

  private static List<String> inTheRules(String pattern) throws IOException {
    String rules = Files.readString(FOLDER.resolve("alerts.yaml"));
    return Pattern.compile(pattern)
        .matcher(rules)
        .results()
        .map(MatchResult::group)
        .distinct()
        .toList();
  }
}
