package io.tidemark.config;

import io.tidemark.api.BadInputException;
import io.tidemark.api.decode.Format;
import io.tidemark.engine.settings.DurationText;
import io.tidemark.engine.settings.StreamSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes settings from flat keys. Each key is taken once, so whatever is left is unknown. */
final class SettingsReader {
  /**
   * A session takes about 150 bytes, so these fill no more than a third of the heap. It is read
   * once, since a collector may move the limit, which would look like a change of settings.
   */
  private static final int SESSIONS_FOR_THE_HEAP =
      (int) Math.min(999_999_999, Runtime.getRuntime().maxMemory() / 512);

  private static final String PREFIX = "tidemark.";
  private static final List<String> PLAIN_KEYS =
      List.of(
          "application-id",
          "partitions",
          "max-streams",
          "max-sessions",
          "future-limit",
          "replication-factor",
          "standby-replicas",
          "advertised-address",
          "metrics.exclude",
          "metrics.compact",
          "publish-forecasts",
          "http.token",
          "plugins.folder",
          "plugins.timeout");
  private static final Pattern EMPTY_SECTION =
      Pattern.compile("kafka|tidemark(\\.(defaults|streams|groups|events|metrics|http|plugins))?");
  private static final Pattern FRAMEWORK_KEY =
      Pattern.compile("(micronaut|endpoints|logger|netty)\\..+");
  private static final Pattern TOPIC = Pattern.compile("[\\w.-]{1,200}");
  private static final Pattern ADDRESS =
      Pattern.compile("([\\w.-]+|\\[[\\p{XDigit}:.]+]):([1-9]\\d{0,4})");
  private static final String DEFAULT_TOPIC = "tidemark.arrivals";
  private static final String DEFAULT_FORMAT = "json";

  private final Map<String, RawSetting> unread = new LinkedHashMap<>();

  private static final String SCHEDULE = "capacity-schedule";

  /** By a setting's origin. A relative path is taken from the folder of the file that gives it. */
  private final Map<String, Path> fileOf = new HashMap<>();

  /** Many rules may share one file. */
  private final Map<List<Object>, ScheduleFile> schedules = new HashMap<>();

  private SettingsReader() {}

  static Settings read(
      Optional<Path> file,
      EnvironmentOverrides environment,
      Map<String, String> values,
      Map<String, String> flags) {
    SettingsReader reader = new SettingsReader();
    List<RawSetting> given = new ArrayList<>();
    for (Path path : Stream.concat(environment.files().stream(), file.stream()).toList()) {
      for (RawSetting setting : YamlFile.read(path)) {
        given.add(setting);
        reader.fileOf.put(setting.origin(), path);
      }
    }
    Set<RawSetting> fromFile = Set.copyOf(given);
    given.addAll(environment.overrides(PLAIN_KEYS.stream().map(key -> PREFIX + key).toList()));
    values.forEach((key, text) -> given.add(new RawSetting(key, text, "")));
    flags.forEach((key, text) -> given.add(flag(key, text)));
    given.forEach(setting -> reader.unread.put(setting.key(), setting));
    reader.unread.replaceAll(
        (key, setting) -> fromFile.contains(setting) ? environment.resolve(setting) : setting);
    return reader.settings();
  }

  /** A flag overrides a default, unless it declares a group. */
  private static RawSetting flag(String key, String text) {
    return key.startsWith("groups[")
        ? new RawSetting(PREFIX + key, text, key.endsWith("survives") ? "--survives" : "--group")
        : new RawSetting(PREFIX + "defaults." + key, text, "--" + key);
  }

  private Settings settings() {
    Map<String, RawSetting> defaultKeys = section(PREFIX + "defaults.");
    StreamSettings defaults = streamSettings(StreamSettings.DEFAULTS, defaultKeys);
    ScheduleFile schedule = schedule(defaultKeys, defaults).orElse(ScheduleFile.NONE);
    String applicationId = take("application-id").map(SettingsReader::topicName).orElse("tidemark");
    List<StreamRule> rules =
        members("streams").stream().map(member -> rule(defaults, defaultKeys, member)).toList();
    Map<Boolean, List<Map<String, RawSetting>>> polled =
        members("inputs").stream().collect(Collectors.partitioningBy(QueryInputReader::isQuery));
    List<QueryInput> queries = queries(polled.getOrDefault(true, List.of()), defaults, rules);
    Settings settings =
        new Settings(
            applicationId,
            inputs(
                polled.getOrDefault(false, List.of()),
                defaults,
                queries.isEmpty() ? DEFAULT_TOPIC : applicationId + ".arrivals"),
            queries,
            number("partitions", 1, 10_000).orElse(12),
            number("max-streams", 1, 100_000_000).orElse(10_000),
            number("max-sessions", 1, 999_999_999).orElseGet(() -> SESSIONS_FOR_THE_HEAP),
            duration("future-limit", "0s", "24h").orElse(Duration.ofMinutes(5)),
            number("replication-factor", 1, 100).map(OptionalInt::of).orElse(OptionalInt.empty()),
            number("standby-replicas", 0, 100).orElse(0),
            take("advertised-address").map(SettingsReader::address),
            take("metrics.exclude").stream()
                .flatMap(list -> list.list().stream())
                .map(Glob::new)
                .toList(),
            take("metrics.compact").map(RawSetting::flag).orElse(false),
            take("publish-forecasts").map(RawSetting::flag).orElse(true),
            token(),
            take("plugins.folder").map(folder -> Path.of(folder.text())),
            duration("plugins.timeout", "100ms", "2m").orElse(Duration.ofSeconds(10)),
            defaults,
            schedule,
            rules,
            groups(),
            members("events").stream()
                .map(member -> new EventRule(member, defaults.zone()))
                .toList(),
            texts(section("kafka.")),
            framework());
    unread.values().stream()
        .filter(setting -> !setting.key().startsWith("x-"))
        .filter(setting -> !(EMPTY_SECTION.matcher(setting.key()).matches() && isEmpty(setting)))
        .findFirst()
        .ifPresent(
            setting -> {
              throw setting.fault(whyUnknown(setting.key()));
            });
    return settings;
  }

  private static List<QueryInput> queries(
      List<Map<String, RawSetting>> members, StreamSettings defaults, List<StreamRule> rules) {
    Duration history =
        rules.stream()
            .map(rule -> rule.settings().history())
            .reduce(defaults.history(), BinaryOperator.maxBy(Comparator.naturalOrder()));
    Map<String, QueryInput> queries = new LinkedHashMap<>();
    for (Map<String, RawSetting> member : members) {
      QueryInput query = QueryInputReader.read(member, defaults.slot(), history);
      if (queries.put(query.toString(), query) != null) {
        throw member.values().iterator().next().fault("this query is given twice");
      }
    }
    return List.copyOf(queries.values());
  }

  private static List<InputSettings> inputs(
      List<Map<String, RawSetting>> members, StreamSettings defaults, String unlessGiven) {
    Map<String, String> zone = Map.of("input-zone", defaults.zone().getId());
    if (members.isEmpty()) {
      return List.of(new InputSettings(unlessGiven, DEFAULT_FORMAT, zone));
    }
    List<InputSettings> inputs = new ArrayList<>();
    for (Map<String, RawSetting> member : members) {
      RawSetting first = member.values().iterator().next();
      RawSetting topic = member.remove("topic");
      RawSetting format = member.remove("format");
      member.forEach(
          (name, option) -> {
            if (!Format.SETTINGS.contains(name)) {
              throw option.fault(
                  "unknown key; an input takes topic, format, "
                      + String.join(", ", Format.SETTINGS));
            }
          });
      Map<String, String> options = new HashMap<>(zone);
      options.putAll(texts(member));
      // A file shows its interval by its rows; a topic can't.
      if ("rate".equalsIgnoreCase(options.get("kind"))
          || "end".equalsIgnoreCase(options.get("stamp"))) {
        options.putIfAbsent("interval", DurationText.format(defaults.slot()));
      }
      InputSettings input =
          new InputSettings(
              topic == null ? DEFAULT_TOPIC : topicName(topic),
              format == null ? DEFAULT_FORMAT : format.text(),
              options);
      if (inputs.contains(input)) {
        throw first.fault("this input is given twice, and would count every record twice");
      }
      inputs.add(input);
    }
    return inputs;
  }

  private StreamRule rule(
      StreamSettings defaults,
      Map<String, RawSetting> defaultKeys,
      Map<String, RawSetting> member) {
    RawSetting first = member.values().iterator().next();
    RawSetting match = member.remove("match");
    if (match == null || isEmpty(match)) {
      throw first.fault("needs a match beside it, such as match: \"edge-*\"");
    }
    StreamSettings own = streamSettings(defaults, member);
    ScheduleFile schedule =
        schedule(member, own).or(() -> schedule(defaultKeys, own)).orElse(ScheduleFile.NONE);
    return new StreamRule(new Glob(match.text()), own, schedule, member.keySet());
  }

  private Optional<ScheduleFile> schedule(Map<String, RawSetting> keys, StreamSettings settings) {
    return Optional.ofNullable(keys.get(SCHEDULE))
        .filter(setting -> !isEmpty(setting))
        .map(
            setting ->
                setting.as(
                    name -> {
                      Path path =
                          fileOf
                              .getOrDefault(setting.origin(), Path.of("here"))
                              .resolveSibling(name.strip());
                      return schedules.computeIfAbsent(
                          List.of(path, settings.zone(), settings.sessionsPerUnit()),
                          unused -> ScheduleFile.read(path, settings));
                    }));
  }

  private List<GroupRule> groups() {
    Map<String, GroupRule> groups = new LinkedHashMap<>();
    for (Map<String, RawSetting> member : members("groups")) {
      GroupRule group = GroupRule.read(member);
      if (groups.put(group.name(), group) != null) {
        throw Objects.requireNonNull(member.get("name")).fault("another group has this name");
      }
    }
    return List.copyOf(groups.values());
  }

  private static StreamSettings streamSettings(StreamSettings base, Map<String, RawSetting> given) {
    Map<String, Object> changes = new LinkedHashMap<>();
    given.forEach(
        (name, setting) -> {
          boolean leftBlank = isEmpty(setting) && !name.equals("holidays");
          if (!(leftBlank && StreamSettings.KEYS.contains(name)) && !name.equals(SCHEDULE)) {
            changes.put(name, setting.value());
          }
        });
    try {
      return base.with(changes);
    } catch (BadInputException fault) {
      String[] nameAndCause = String.valueOf(fault.getMessage()).split(": ", 2);
      RawSetting invalid = given.get(nameAndCause[0]);
      if (invalid != null) {
        throw invalid.fault(nameAndCause[1]);
      }
      // A setting that was left alone doesn't go with one that was given.
      throw fault.at(given.values().iterator().next().origin());
    }
  }

  /** An empty token is a secret that failed to arrive, and must not leave the routes open. */
  private Optional<String> token() {
    RawSetting token = unread.remove(PREFIX + "http.token");
    if (token != null && !token.text().strip().matches("\\p{Graph}+")) {
      throw token.fault("must be printable ASCII without spaces, and not empty");
    }
    return Optional.ofNullable(token).map(given -> given.text().strip());
  }

  private Map<String, String> framework() {
    Map<String, String> framework = new HashMap<>();
    unread.forEach(
        (key, setting) -> {
          if (FRAMEWORK_KEY.matcher(key).matches()) {
            framework.put(key, setting.text());
          }
        });
    unread.keySet().removeAll(framework.keySet());
    return framework;
  }

  private Optional<RawSetting> take(String key) {
    return Optional.ofNullable(unread.remove(PREFIX + key)).filter(setting -> !isEmpty(setting));
  }

  private Optional<Integer> number(String key, int min, int max) {
    return take(key).map(setting -> setting.wholeNumber(min, max));
  }

  private Optional<Duration> duration(String key, String min, String max) {
    return take(key).map(setting -> setting.duration(min, max));
  }

  /** Takes the keys with this prefix, and gives them by what follows it. */
  private Map<String, RawSetting> section(String prefix) {
    Map<String, RawSetting> section = new LinkedHashMap<>();
    unread.forEach(
        (key, setting) -> {
          if (key.startsWith(prefix)) {
            section.put(key.substring(prefix.length()), setting);
          }
        });
    section.values().forEach(setting -> unread.remove(setting.key()));
    return section;
  }

  /** Takes a list of objects. */
  private List<Map<String, RawSetting>> members(String list) {
    Pattern indexed = Pattern.compile("(\\d{1,6})]\\.(.+)");
    Map<Integer, Map<String, RawSetting>> members = new TreeMap<>();
    section(PREFIX + list + "[")
        .forEach(
            (rest, setting) -> {
              Matcher member = indexed.matcher(rest);
              if (!member.matches()) {
                throw setting.fault(whyUnknown(PREFIX + list));
              }
              members
                  .computeIfAbsent(Integer.valueOf(member.group(1)), index -> new LinkedHashMap<>())
                  .put(member.group(2), setting);
            });
    return List.copyOf(members.values());
  }

  private static String whyUnknown(String key) {
    if (key.matches("tidemark\\.inputs(\\..*)?")) {
      return "expected a list of inputs, such as [{topic: tidemark.arrivals, format: json}]";
    }
    if (key.matches("tidemark\\.streams(\\..*)?")) {
      return "expected a list of rules, such as [{match: \"edge-*\", capacity: 800}]";
    }
    if (key.matches("tidemark\\.groups(\\..*)?")) {
      return "expected a list of groups, such as [{name: south, members: [\"south-*\"]}]";
    }
    if (key.matches("tidemark\\.events(\\..*)?")) {
      return "expected a list of events, such as [{from: 2027-01-10T18:00, to: 2027-01-10T22:00}]";
    }
    if (EMPTY_SECTION.matcher(key).matches()) {
      return "expected keys under it, but found a value";
    }
    if (!key.startsWith(PREFIX)) {
      return "unknown key; settings go under tidemark: or kafka:";
    }
    if (StreamSettings.KEYS.contains(key.substring(PREFIX.length()))) {
      return "unknown key; a stream's settings go under tidemark.defaults or tidemark.streams";
    }
    return "unknown key; known keys are inputs, defaults, streams, groups, events, "
        + String.join(", ", PLAIN_KEYS);
  }

  private static String topicName(RawSetting setting) {
    if (!TOPIC.matcher(setting.text()).matches() || setting.text().matches("\\.\\.?")) {
      throw setting.fault("must be 1 to 200 letters, digits, dots, hyphens and underscores");
    }
    return setting.text();
  }

  private static String address(RawSetting setting) {
    Matcher address = ADDRESS.matcher(setting.text());
    if (!address.matches() || Integer.parseInt(address.group(2)) > 65_535) {
      throw setting.fault("expected HOST:PORT, such as 10.0.0.7:8080");
    }
    return setting.text();
  }

  private static Map<String, String> texts(Map<String, RawSetting> settings) {
    Map<String, String> texts = new HashMap<>();
    settings.forEach((name, setting) -> texts.put(name, setting.text()));
    return texts;
  }

  private static boolean isEmpty(RawSetting setting) {
    return setting.text().isBlank();
  }
}
