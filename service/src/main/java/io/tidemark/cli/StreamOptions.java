package io.tidemark.cli;

import io.tidemark.api.BadInputException;
import io.tidemark.config.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A stream's settings as flags, for the commands that forecast. They override the defaults. */
final class StreamOptions {
  /** The flags' groups come after those of the settings file. */
  private static final int FIRST_GROUP_INDEX = 900_000;

  @Mixin ModelOptions model = new ModelOptions();

  @Option(
      names = "--horizon",
      paramLabel = "LIST",
      order = 112,
      description = "How far ahead to forecast (15m,1h,24h).")
  @Nullable String horizon;

  @Option(
      names = "--capacity",
      paramLabel = "N",
      order = 113,
      description = "The load that there is capacity for now, such as 500 or 10G.")
  @Nullable String capacity;

  @Option(
      names = "--max-capacity",
      paramLabel = "N",
      order = 114,
      description = "What scaling can reach within the lead time.")
  @Nullable String maxCapacity;

  @Option(
      names = "--lead-time",
      paramLabel = "TIME",
      order = 115,
      description = "How long scaling takes (15m).")
  @Nullable String leadTime;

  @Option(
      names = "--sessions-per-unit",
      paramLabel = "N",
      order = 116,
      description = "The sessions that one replica, trunk or licence holds.")
  @Nullable String sessionsPerUnit;

  @Option(
      names = "--capacity-schedule",
      paramLabel = "FILE",
      order = 113,
      description = "Capacity by time, as plan prints it.")
  @Nullable String capacitySchedule;

  @Option(
      names = "--headroom",
      paramLabel = "SHARE",
      order = 117,
      description = "The scaling target stays this share above the present load (0.1).")
  @Nullable String headroom;

  @Option(
      names = "--scale-down-after",
      paramLabel = "TIME",
      order = 118,
      description = "The scaling target falls only to the highest need of this long (10m).")
  @Nullable String scaleDownAfter;

  @Option(
      names = "--unit",
      paramLabel = "sessions|bits-per-second",
      order = 119,
      description = "What the load is measured in (sessions, or bits-per-second for octets).")
  @Nullable String unit;

  @Option(
      names = "--group",
      paramLabel = "NAME=PATTERN",
      order = 135,
      description =
          "A stream whose load is the sum of those that match, such as south=south-*. May be repeated.")
  List<String> groups = new ArrayList<>();

  @Option(
      names = "--survives",
      paramLabel = "N",
      order = 136,
      description = "Judge each --group without its N largest members (0).")
  @Nullable String survives;

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      order = 130,
      description = "infinite-server (the default), loss, wait, retrial or buffer.")
  @Nullable String solver;

  @Option(
      names = "--solver-options",
      paramLabel = "KEY=VALUE,...",
      order = 131,
      description = "The solver's own options, such as room=20.")
  @Nullable String solverOptions;

  @Option(
      names = "--wait-above",
      paramLabel = "TIME",
      order = 132,
      description =
          "For the wait solver: outage is a wait longer than this. 80%% within 20s is --wait-above 20s --epsilon 0.2.")
  @Nullable String waitAbove;

  @Option(
      names = "--service-rate",
      paramLabel = "N",
      order = 132,
      description = "Packets served per second, for the buffer solver.")
  @Nullable String serviceRate;

  @Option(
      names = "--grace",
      paramLabel = "TIME",
      order = 140,
      description = "Live: the wait after a slot's end before forecasting from it (15s).")
  @Nullable String grace;

  @Option(
      names = "--silent-after",
      paramLabel = "TIME",
      order = 141,
      description = "Live: how long without data makes a stream silent (15m).")
  @Nullable String silentAfter;

  @Option(
      names = "--forget-after",
      paramLabel = "TIME",
      order = 142,
      description = "Live: how long without data before a stream is dropped (14d).")
  @Nullable String forgetAfter;

  @Option(
      names = "--lost-after",
      paramLabel = "TIME",
      order = 143,
      description = "The age at which a session without a stop has ended (by those that did stop).")
  @Nullable String lostAfter;

  Optional<Path> config() {
    return model.config();
  }

  /** The flags that were given, by the names of their settings. */
  Map<String, String> flags() {
    Map<String, String> flags = model.flags();
    ModelOptions.put(flags, "horizon", horizon);
    ModelOptions.put(flags, "capacity", capacity);
    ModelOptions.put(flags, "max-capacity", maxCapacity);
    ModelOptions.put(flags, "lead-time", leadTime);
    ModelOptions.put(flags, "sessions-per-unit", sessionsPerUnit);
    ModelOptions.put(flags, "capacity-schedule", capacitySchedule);
    ModelOptions.put(flags, "headroom", headroom);
    ModelOptions.put(flags, "scale-down-after", scaleDownAfter);
    ModelOptions.put(flags, "unit", unit);
    addGroups(flags);
    ModelOptions.put(flags, "solver", solver);
    ModelOptions.put(flags, "solver-options", solverOptions);
    ModelOptions.put(flags, "wait-above", waitAbove);
    ModelOptions.put(flags, "grace", grace);
    ModelOptions.put(flags, "silent-after", silentAfter);
    ModelOptions.put(flags, "forget-after", forgetAfter);
    ModelOptions.put(flags, "lost-after", lostAfter);
    if (serviceRate != null) {
      flags.merge(
          "solver-options", "service-rate=" + serviceRate, (others, rate) -> others + "," + rate);
    }
    return flags;
  }

  private void addGroups(Map<String, String> flags) {
    if (survives != null && groups.isEmpty()) {
      throw new BadInputException(
          "--survives needs --group; in a settings file, give each group its own survives");
    }
    for (int index = 0; index < groups.size(); index++) {
      String[] nameAndPattern = groups.get(index).split("=", 2);
      if (nameAndPattern.length < 2) {
        throw new BadInputException(
            "--group: expected NAME=PATTERN, such as south=south-*, but found \""
                + groups.get(index)
                + "\"");
      }
      String group = "groups[" + (FIRST_GROUP_INDEX + index) + "].";
      flags.put(group + "name", nameAndPattern[0]);
      flags.put(group + "members", nameAndPattern[1]);
      ModelOptions.put(flags, group + "survives", survives);
    }
  }

  Settings load() {
    return Settings.load(config(), flags());
  }
}
