package io.tidemark.cli;

import static io.tidemark.cli.Commands.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tidemark.testing.Finished;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands replay and fit, with the real decoders, fitter and solver. */
class ReplayCommandTest {
  private static final Instant START = Instant.parse("2026-03-02T00:00:00Z");
  private static final String HOLDING = "--holding=deterministic:10m";

  @TempDir Path folder;

  /** Five-minute counts of about 50, and about 500 from 08:00 to 10:00. */
  private Path counts(String file, int slots, String... streams) throws IOException {
    StringBuilder text = new StringBuilder("stream,timestamp,count\n");
    for (String stream : streams) {
      Random random = new Random(stream.hashCode());
      for (int slot = 0; slot < slots; slot++) {
        double mean = slot / 24 % 12 == 4 ? 500 : 50;
        long count = Math.round(mean + Math.sqrt(mean) * random.nextGaussian());
        text.append("%s,%s,%d\n".formatted(stream, START.plusSeconds(300L * slot), count));
      }
    }
    return Files.writeString(folder.resolve(file), text);
  }

  private List<String> forecasts(String out) throws IOException {
    return Files.readAllLines(folder.resolve(out).resolve("forecast.csv"));
  }

  /** The last column is what came, and so the only one that may depend on the future. */
  private List<String> withoutActual(String out) throws IOException {
    return forecasts(out).stream().map(row -> row.substring(0, row.lastIndexOf(','))).toList();
  }

  @Test
  void writesARowForEachIssueTimeHorizonAndEpsilon() throws IOException {
    Path out = folder.resolve("new").resolve("out");
    String verdict =
        run("replay", counts("a.csv", 3 * 288, "north"), HOLDING, "--every=1h", "--out", out)
            .result();
    assertThat(verdict).contains(out.resolve("report.html").toString());
    try (Stream<Path> files = Files.list(out)) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .containsExactlyInAnyOrder("forecast.csv", "summary.json", "report.html");
    }

    List<String> rows = forecasts("new/out");
    assertThat(rows.get(0))
        .startsWith("stream,issued,at,epsilon,mean,time_capacity,arrival_capacity,recommended,");
    assertThat(rows).hasSize(1 + 72 * 3 * 2);
    assertThat(rows.get(1)).startsWith("north,2026-03-02T01:00:00Z,2026-03-02T01:15:00Z,0.01,");
    String[] dayAhead =
        rows.stream()
            .filter(row -> row.startsWith("north,2026-03-04T14:00:00Z,2026-03-05T14:00:00Z,0.01,"))
            .findAny()
            .orElseThrow()
            .split(",", -1);
    assertThat(Double.parseDouble(dayAhead[4]))
        .as("the mean at 14:00")
        .isCloseTo(100, withinPercentage(15));
    assertThat(Long.parseLong(dayAhead[7]))
        .as("recommended through the morning's peak")
        .isBetween(1000L, 1500L);
  }

  @Test
  void streamsReplayedTogetherGiveWhatEachGivesAloneAndNamesStayText() throws IOException {
    String[] streams = {"=1+1", "\"a,b\"", "c"};
    run("replay", counts("all.csv", 48, streams), HOLDING, "--out", folder.resolve("all")).result();
    List<String> alone = new ArrayList<>();
    for (String stream : streams) {
      run("replay", counts("one.csv", 48, stream), HOLDING, "--out", folder.resolve("one"))
          .result();
      forecasts("one").stream().skip(1).forEach(alone::add);
    }
    assertThat(forecasts("all").stream().skip(1).toList()).isEqualTo(alone);
    assertThat(alone.stream().map(row -> row.substring(0, row.indexOf(",2026"))).distinct())
        .containsExactly("'=1+1", "\"a,b\"", "c");
  }

  @Test
  void aStreamTakesItsSettingsFromTheFileAndOneThatCannotBeForecastIsWarnedOf() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("tidemark.yml"),
            """
            tidemark:
              defaults: {horizon: [1h]}
              streams: [{match: "edge-*", holding: "exponential:5m", capacity: 60, sessions-per-unit: 1000}]
            """);
    Finished replay =
        run(
            "replay",
            counts("a.csv", 12, "core", "edge-1"),
            "--config",
            config,
            "--epsilon=0.05",
            "--out",
            folder);
    assertThat(replay.status()).isZero();
    assertThat(replay.err()).contains("stream \"core\" has no forecasts", "--holding");
    assertThat(forecasts("").get(1).split(",", -1))
        .startsWith("edge-1")
        .contains("0.05")
        .containsSequence("1h", "1", "60");
    assertThat(forecasts("")).hasSize(2);
  }

  @Test
  void saysWhatIsMissingOrWrongAndLeavesEarlierResultsAlone() throws IOException {
    Path file = counts("a.csv", 24, "north");
    Files.writeString(folder.resolve("forecast.csv"), "earlier");
    assertThat(run("replay", file, "--out", folder).refusal())
        .contains("a.csv", "--holding", "exponential:3m");
    assertThat(run("fit", file).refusal()).contains("a.csv", "--holding");
    assertThat(run("replay", counts("short.csv", 6, "north"), HOLDING, "--out", folder).refusal())
        .contains("short.csv", "needs 60 minutes", "there are 30");
    assertThat(run("replay", file, HOLDING, "--every=5", "--out", folder).refusal())
        .contains("--every", "such as");
    assertThat(run("replay", file, HOLDING, "--page-chance=10", "--out", folder).refusal())
        .contains("--page-chance", "0.1 is 10%");
    assertThat(run("replay", file, HOLDING, "--epsilon=5", "--out", folder).refusal())
        .contains("epsilon", "0.01 is 1%");
    assertThat(run("replay", file, HOLDING, "--solver=counts", "--out", folder).refusal())
        .contains("can't forecast");
    assertThat(run("replay", file, HOLDING, "--out", file).refusal())
        .contains("--out", "is a file");
    assertThat(forecasts("")).containsExactly("earlier");
  }

  @ParameterizedTest
  @ValueSource(strings = {"start", "end"})
  void changingTheFutureChangesNoEarlierForecast(String reported) throws IOException {
    long cut = 30 * 3600;
    for (String future : List.of("calm", "wild")) {
      Random random = new Random(1);
      StringBuilder text = new StringBuilder("start,duration\n");
      for (long start = 0; start < 36 * 3600; start += 1 + random.nextInt(40)) {
        long duration = 1L + random.nextInt(3000);
        // Those in progress at the cut last longer, and those after it come in fives.
        boolean wild = future.equals("wild");
        String row =
            "%s,%d\n"
                .formatted(
                    START.plusSeconds(start),
                    wild && start + duration >= cut ? 3 * duration : duration);
        text.append(row.repeat(wild && start >= cut ? 5 : 1));
      }
      Path file = Files.writeString(folder.resolve(future + ".csv"), text);
      run("replay", file, "--reported", reported, "--history=1d", "--out", folder.resolve(future))
          .result();
    }
    List<String> calm = withoutActual("calm");
    int earlier =
        (int)
            calm.stream()
                .takeWhile(row -> !row.startsWith("default," + START.plusSeconds(cut + 300)))
                .count();
    assertThat(earlier).isGreaterThan(6 * 12 * 27);
    assertThat(withoutActual("wild").subList(0, earlier)).isEqualTo(calm.subList(0, earlier));
    assertThat(withoutActual("wild").get(earlier + 100)).isNotEqualTo(calm.get(earlier + 100));
  }

  @Test
  void theReportIsTheSameHoweverOftenForecastsAreWritten() throws IOException {
    Path file = counts("a.csv", 288, "north");
    List<JsonNode> streams = new ArrayList<>();
    for (String every : List.of("5m", "1h")) {
      run(
              "replay",
              file,
              HOLDING,
              "--capacity=900",
              "--horizon=15m,1h",
              "--every",
              every,
              "--out",
              folder.resolve(every))
          .result();
      streams.add(
          new ObjectMapper()
              .readTree(folder.resolve(every).resolve("summary.json").toFile())
              .get("streams"));
    }
    assertThat(streams.get(1)).isEqualTo(streams.get(0));
  }

  @Test
  void rowsCarryTheTargetAndTheLoadThatCameAndZeroIsAHorizon() throws IOException {
    Path file = counts("a.csv", 36, "north");
    List<Long> counts =
        Files.readAllLines(file).stream()
            .skip(1)
            .map(row -> Long.valueOf(row.substring(row.lastIndexOf(',') + 1)))
            .toList();
    String verdict =
        run(
                "replay",
                file,
                HOLDING,
                "--horizon=0s,15m",
                "--epsilon=0.01",
                "--sessions-per-unit=10",
                "--out",
                folder)
            .result();
    assertThat(verdict).contains("For autoscaling");

    List<String> columns = List.of(forecasts("").get(0).split(",", -1));
    List<String[]> rows = forecasts("").stream().skip(1).map(row -> row.split(",", -1)).toList();
    assertThat(rows)
        .extracting(row -> row[columns.indexOf("horizon")])
        .containsOnly("0s", "15m")
        .contains("0s");
    assertThat(rows)
        .allSatisfy(
            row -> {
              int slot = (int) Duration.between(START, Instant.parse(row[2])).toMinutes() / 5;
              assertThat(row[columns.indexOf("actual")])
                  .isEqualTo(
                      slot > 36 ? "" : Long.toString(counts.get(slot - 1) + counts.get(slot - 2)));
              assertThat(Long.parseLong(row[columns.indexOf("target_units")]))
                  .isGreaterThanOrEqualTo(
                      Long.parseLong(row[columns.indexOf("recommended_units")]));
            });
  }

  @Test
  void solveTakesWhatFitPrints() throws IOException {
    String printed =
        run(
                "fit",
                counts("a.csv", 3 * 288, "north", "south"),
                HOLDING,
                "--period=day",
                "--phases=2",
                "--zone=Europe/Paris")
            .result();
    JsonNode scenario = new ObjectMapper().readTree(printed).get(0);
    assertThat(scenario.get("version").asInt()).isEqualTo(1);
    assertThat(scenario.get("stream").asText()).isEqualTo("north");
    assertThat(scenario.get("zone").asText()).isEqualTo("Europe/Paris");
    assertThat(scenario.get("origin").asText()).endsWith("T00:00:00");
    assertThat(scenario.at("/arrivals/period").asInt()).isEqualTo(86_400);
    assertThat(scenario.at("/arrivals/windows/0/d0")).hasSize(2);

    JsonNode answers =
        new ObjectMapper()
            .readTree(
                run("solve", Files.writeString(folder.resolve("model.json"), printed)).result());
    assertThat(answers).hasSize(2);
    assertThat(answers.at("/1/results/0/mean").asDouble()).isCloseTo(100, withinPercentage(15));
  }

  @Test
  void sessionsThatOutlastTheRecordingAreNotTakenForLostStops(@TempDir Path own)
      throws IOException {
    // Each minute brings one of five minutes, and each of the first forty one of a month.
    long begin = 1_772_409_600;
    List<String> rows = new ArrayList<>(List.of("start,duration"));
    for (int minute = 0; minute < 600; minute++) {
      rows.add((begin + 60L * minute + 30) + ",300");
      if (minute < 40) {
        rows.add((begin + 60L * minute + 30) + "," + 30 * 86_400);
      }
    }
    Commands.run(
        "replay",
        Files.write(own.resolve("jobs.csv"), rows),
        "--horizon",
        "0s",
        "--epsilon",
        "0.01",
        "--out",
        own.resolve("out"));
    List<String> forecasts = Files.readAllLines(own.resolve("out/forecast.csv"));
    assertThat(Double.parseDouble(forecasts.get(forecasts.size() - 2).split(",", -1)[4]))
        .isCloseTo(45, within(0.5));
  }
}
