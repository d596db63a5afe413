package io.tidemark.cli;

import static io.tidemark.cli.Commands.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tidemark.config.Settings;
import io.tidemark.testing.Finished;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command plan, with the real decoders, fitter and solver. */
class PlanCommandTest {
  @TempDir Path folder;

  /**
   * Readings up to a Friday's end, two days before Europe's clocks go forward: 100, and 400 from
   * 09:00 to 17:00 in Oslo.
   */
  private Path gauge() throws IOException {
    StringBuilder text = new StringBuilder("stream,timestamp,active\n");
    Random random = new Random(1);
    ZonedDateTime end = ZonedDateTime.parse("2026-03-28T00:00+01:00");
    for (ZonedDateTime time = end.minusDays(8); time.isBefore(end); time = time.plusMinutes(15)) {
      double usual = time.getHour() >= 9 && time.getHour() < 17 ? 400 : 100;
      text.append(
          "=edge,%s,%d\n"
              .formatted(time.toInstant(), Math.round(usual * (1 + 0.02 * random.nextGaussian()))));
    }
    return Files.writeString(folder.resolve("gauge.csv"), text);
  }

  private static List<String> row(String plan, String from) {
    return plan.lines()
        .map(line -> List.of(line.split(",", -1)))
        .filter(cells -> cells.get(1).equals(from))
        .findAny()
        .orElseThrow();
  }

  @Test
  void followsTheLocalClockAndCanBeReadBackAsASchedule() throws IOException {
    String plan =
        run("plan", gauge(), "--zone=Europe/Oslo", "--sessions-per-unit=50", "--out", folder)
            .result();

    assertThat(plan.lines())
        .hasSize(1 + 7 * 48 - 2)
        .startsWith("stream,from,to,mean,capacity,units");
    assertThat(row(plan, "2026-03-29T01:30:00+01:00").get(2))
        .isEqualTo("2026-03-29T03:00:00+02:00");
    List<String> noon = row(plan, "2026-03-31T12:00:00+02:00");
    assertThat(noon.get(0)).isEqualTo("'=edge");
    assertThat(Double.parseDouble(noon.get(3))).isCloseTo(400, withinPercentage(5));
    assertThat(Long.parseLong(noon.get(4))).isBetween(410L, 500L);
    assertThat(Long.parseLong(noon.get(5))).isEqualTo((Long.parseLong(noon.get(4)) + 49) / 50);
    assertThat(Long.parseLong(row(plan, "2026-03-31T20:00:00+02:00").get(4))).isBetween(102L, 130L);
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("unit-hours", ">Tue<", ">23:00<");

    Path schedule = Files.writeString(folder.resolve("plan.csv"), plan);
    Settings settings =
        Settings.load(Optional.empty(), Map.of("capacity-schedule", schedule.toString()));
    assertThat(
            settings
                .forStream("=edge")
                .capacitySchedule()
                .at(Instant.parse("2026-03-31T10:10:00Z").toEpochMilli()))
        .hasValue(Double.parseDouble(noon.get(4)));
  }

  @Test
  void plansCountsForTheFirstEpsilonAndAnEvent() throws IOException {
    Path counts =
        Files.writeString(
            folder.resolve("counts.csv"),
            run(
                    "simulate",
                    Files.writeString(
                        folder.resolve("s.json"),
"""
{"solver": "infinite-server", "arrivals": {"type": "poisson", "rate": 1}, "holding": {"type": "exponential", "mean": 100}}"""),
                    "--duration=2d",
                    "--start=2026-03-02T00:00:00Z")
                .result());
    Path config =
        Files.writeString(
            folder.resolve("t.yml"),
            "tidemark: {events: [{from: 2026-03-04T12:00, to: 2026-03-04T18:00, factor: 3}]}");

    String plan =
        run(
                "plan",
                counts,
                "--holding=exponential:100s",
                "--epsilon=0.001,0.2",
                "--horizon=1d",
                "--step=2h",
                "--config",
                config)
            .result();

    assertThat(plan.lines()).hasSize(13);
    // Poisson loads of 100 and 300 need 133 and 356 on the arrival basis.
    assertThat(Long.parseLong(row(plan, "2026-03-04T08:00:00Z").get(4))).isBetween(130L, 150L);
    assertThat(Long.parseLong(row(plan, "2026-03-04T14:00:00Z").get(4))).isBetween(350L, 420L);
  }

  @Test
  void plansAgentsForAnAnswerTime() throws IOException {
    String scenario =
"""
{"solver": "infinite-server", "arrivals": {"type": "poisson", "rate": 0.1}, "holding": {"type": "exponential", "mean": 180}}""";
    Path counts =
        Files.writeString(
            folder.resolve("calls.csv"),
            run(
                    "simulate",
                    Files.writeString(folder.resolve("s.json"), scenario),
                    "--duration=3d",
                    "--start=2026-03-02T00:00:00Z")
                .result());

    String plan =
        run(
                "plan",
                counts,
                "--holding=exponential:3m",
                "--solver=wait",
                "--wait-above=20s",
                "--epsilon=0.2",
                "--horizon=4h",
                "--step=2h")
            .result();

    // By Erlang C, 18 erlangs wait over 20 s with a chance of 0.28 at 21 agents, and 0.18 at 22.
    assertThat(Long.parseLong(row(plan, "2026-03-05T02:00:00Z").get(4))).isBetween(22L, 23L);
  }

  @Test
  void refusesWhatItCannotPlan() throws IOException {
    assertThat(run("plan", gauge(), "--step=7m").refusal()).contains("--step: must be from 5m");
    assertThat(run("plan", gauge(), "--horizon=180d").refusal())
        .contains("--horizon: must be", "growth");
    Path counts =
        Files.writeString(
            folder.resolve("c.csv"),
            "timestamp,count\n2026-03-02T00:00:00Z,5\n2026-03-02T00:01:00Z,5\n");
    assertThat(run("plan", counts).refusal()).contains("c.csv", "--holding");
  }

  @Test
  void sessionsThatOutlastTheRecordingAreInThePlan() throws IOException {
    // Each minute brings one of five minutes, and each of the last forty one of a week.
    long begin = 1_772_409_600;
    List<String> rows = new ArrayList<>(List.of("start,duration"));
    for (long minute = 0; minute < 600; minute++) {
      rows.add((begin + 60 * minute + 30) + "," + (minute < 560 ? 300 : 7 * 86_400));
    }
    Finished planned = run("plan", Files.write(folder.resolve("jobs.csv"), rows), "--horizon=1h");
    assertThat(planned.err()).doesNotContain("outage");
    List<String> first = List.of(planned.result().lines().toList().get(1).split(",", -1));
    assertThat(Double.parseDouble(first.get(3))).isBetween(35.0, 60.0);
  }
}
