package io.tidemark.cli;

import io.tidemark.api.BadInputException;
import io.tidemark.api.decode.Format;
import io.tidemark.config.Settings;
import io.tidemark.engine.settings.DurationText;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.input.PrometheusQuery;
import io.tidemark.input.ReadOptions;
import io.tidemark.input.Recording;
import io.tidemark.input.RecordingReader;
import io.tidemark.plugins.Plugins;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Mixed into every command that reads recorded traffic. Formats get their settings by name. */
final class InputOptions {
  private static final String TOKEN_VARIABLE = "TIDEMARK_PROMETHEUS_TOKEN";

  enum Kind {
    COUNT,
    COUNTER,
    RATE,
    ACTIVE,
    OCTETS,
    ARRIVAL
  }

  enum Edge {
    START,
    END
  }

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..*",
      description = "Recorded traffic, gzipped or not, in any order. - is standard input.")
  List<Path> files = List.of();

  @Option(
      names = "--format",
      paramLabel = "NAME",
      order = 500,
      description = "The files' format, if it isn't detected. 'tidemark plugins' lists them.")
  @Nullable String format;

  @Option(
      names = "--time-field",
      paramLabel = "FIELD",
      order = 501,
      description =
          "The time of a count or a reading, or a session's start. A field is a name, a path such as tags.host, or a column's number; date+clock joins two.")
  @Nullable String timeField;

  @Option(
      names = "--count-field",
      paramLabel = "FIELD",
      order = 502,
      description = "The arrivals in an interval, or another --kind of value.")
  @Nullable String countField;

  @Option(
      names = "--counter-field",
      paramLabel = "FIELD",
      order = 503,
      description = "A cumulative counter of arrivals.")
  @Nullable String counterField;

  @Option(
      names = "--duration-field",
      paramLabel = "FIELD",
      order = 504,
      description = "How long a session lasted.")
  @Nullable String durationField;

  @Option(
      names = "--end-field",
      paramLabel = "FIELD",
      order = 505,
      description = "When a session ended.")
  @Nullable String endField;

  @Option(
      names = "--stream-field",
      paramLabel = "FIELD",
      split = ",",
      order = 506,
      description = "The fields whose values, joined by /, name the stream.")
  @Nullable List<String> streamFields;

  @Option(
      names = "--stream",
      paramLabel = "NAME",
      order = 507,
      description = "The stream, where the file names none (default).")
  @Nullable String stream;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      order = 508,
      description =
          "What the values are: count, counter, rate (a second), active (the load at each time) or octets (a counter of bytes). With arrival, each row is one.")
  @Nullable Kind kind;

  @Option(
      names = "--stamp",
      paramLabel = "start|end",
      order = 509,
      description = "The end of its interval that a count's time marks (start).")
  @Nullable Edge stamp;

  @Option(
      names = "--interval",
      paramLabel = "DURATION",
      order = 510,
      description = "The interval of the counts (found from their times).")
  @Nullable String interval;

  @Option(
      names = "--reported",
      paramLabel = "start|end",
      order = 511,
      description =
          "When a session became known (start). Flows and call records are written at their end.")
  @Nullable Edge reported;

  @Option(
      names = "--date-format",
      paramLabel = "FORMAT",
      order = 512,
      description = "dmy, mdy, ymd, excel, epoch-ms, or a pattern such as 'dd/MM/yyyy HH:mm'.")
  @Nullable String dateFormat;

  @Option(
      names = "--input-zone",
      paramLabel = "ZONE",
      order = 513,
      description = "The zone of times that name none (that of --zone).")
  @Nullable String inputZone;

  @Option(
      names = "--duration-unit",
      paramLabel = "UNIT",
      order = 514,
      description = "The unit of durations that name none: ns, us, ms, s, m or h (s).")
  @Nullable String durationUnit;

  @Option(
      names = "--decimal-mark",
      paramLabel = "point|comma",
      order = 515,
      description = "Settles numbers such as 1,234.")
  @Nullable String decimalMark;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      order = 516,
      description = "The code page of files that aren't Unicode (windows-1252).")
  @Nullable Charset encoding;

  @Option(
      names = "--prometheus",
      paramLabel = "URL",
      order = 520,
      description =
          "Reads history from this Prometheus. A bearer token goes in " + TOKEN_VARIABLE + ".")
  @Nullable String prometheus;

  @Option(
      names = "--query",
      paramLabel = "PROMQL",
      order = 521,
      description = "What to ask it for, such as sessions_started_total.")
  @Nullable String query;

  @Option(
      names = "--since",
      paramLabel = "DURATION",
      order = 522,
      description = "How far back to ask (28d).")
  @Nullable String since;

  /**
   * Reads the files and the query, in the zone and the slots of the settings, and prints warnings.
   */
  Recording read(Plugins plugins, Settings configured) {
    return read(plugins, configured, settings(), command.commandLine().getErr());
  }

  /** Reads one file as if no option was given. */
  static Recording read(Path file, Plugins plugins, Settings configured, PrintWriter err) {
    InputOptions none = new InputOptions();
    none.files = List.of(file);
    return none.read(plugins, configured, new HashMap<>(), err);
  }

  private Recording read(
      Plugins plugins, Settings configured, Map<String, String> settings, PrintWriter err) {
    Function<String, Duration> slots = name -> configured.forStream(name).slot();
    StreamSettings unnamed = configured.forStream(Objects.requireNonNullElse(stream, "default"));
    settings.putIfAbsent("input-zone", unnamed.zone().getId());
    Optional<PrometheusQuery> asked = prometheusQuery(unnamed.slot());
    if (files.isEmpty() && asked.isEmpty()) {
      throw new BadInputException("name a FILE to read, or give --prometheus and --query");
    }
    Recording recording =
        new RecordingReader(plugins, new ReadOptions(format, settings, encoding, slots))
            .read(files, asked);

    recording.assumptions().forEach(guess -> Failures.say(err, "assumed that " + guess));
    recording.warnings().forEach(warning -> Failures.say(err, "warning: " + warning));
    return recording;
  }

  private Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>();
    for (String name : Format.SETTINGS) {
      OptionSpec option = command.findOption("--" + name);
      if (!option.originalStringValues().isEmpty()) {
        settings.put(name, String.join(",", option.originalStringValues()));
      }
    }
    return settings;
  }

  private Optional<PrometheusQuery> prometheusQuery(Duration step) {
    if (prometheus == null && query == null && since == null) {
      return Optional.empty();
    }
    if (prometheus == null || query == null) {
      throw new BadInputException(
          "--prometheus and --query go together, and --since goes with them");
    }
    Duration back;
    try {
      back = DurationText.parse(Objects.requireNonNullElse(since, "28d"));
    } catch (BadInputException fault) {
      throw fault.at("--since");
    }
    Instant now = Instant.now();
    return Optional.of(
        new PrometheusQuery(
            prometheus,
            Optional.ofNullable(System.getenv(TOKEN_VARIABLE)),
            query,
            now.minus(back),
            now,
            step));
  }
}
