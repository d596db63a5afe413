package io.tidemark.engine.settings;

import io.tidemark.api.BadInputException;
import io.tidemark.api.Node;
import io.tidemark.api.fit.FitSettings;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.solve.Forecaster;
import io.tidemark.api.solve.Solver;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The settings of one stream. Start from {@link #DEFAULTS} and change them {@link #with} the names
 * that the configuration uses.
 *
 * @param grace the wait after a slot's end before forecasting from it
 * @param lostAfter the age at which a session without a stop has ended; empty to judge by those
 *     that did stop
 * @param horizons ascending, without zero
 * @param zeroHorizon whether 0s was among the horizons. It is always forecast, but written to files
 *     only then
 * @param epsilons descending
 * @param solverOptions handed to {@link Solver#forecaster}
 * @param waitAbove for the wait solver: outage is then the chance of a longer wait
 * @param capacity what is provisioned, unless records say otherwise
 * @param capacitySchedule takes the place of the capacity during its periods
 * @param maxCapacity what scaling can reach within the lead time
 * @param headroom the share by which the scaling target stays above the present load
 * @param scaleDownAfter the target falls only to the highest need of this long
 * @param events those that match the stream, in order of their starts
 * @param group present if the stream is a group
 * @param phases empty to let the fitter choose
 * @param period the longest cycle to look for
 */
public record StreamSettings(
    Duration slot,
    Duration grace,
    Duration silentAfter,
    Duration forgetAfter,
    Optional<Duration> lostAfter,
    Duration window,
    Duration history,
    ZoneId zone,
    List<LocalDate> holidays,
    List<Duration> horizons,
    boolean zeroHorizon,
    List<Double> epsilons,
    String fitter,
    String solver,
    Map<String, Object> solverOptions,
    Optional<Duration> waitAbove,
    Optional<HoldingLaw> holding,
    OptionalDouble capacity,
    CapacitySchedule capacitySchedule,
    OptionalDouble maxCapacity,
    Duration leadTime,
    OptionalDouble sessionsPerUnit,
    double headroom,
    Duration scaleDownAfter,
    Unit unit,
    OptionalInt phases,
    FitSettings.Cycle period,
    List<Event> events,
    Optional<GroupSettings> group) {

  /** The settings' names in the configuration. */
  public static final List<String> KEYS =
      List.of(
          "slot",
          "grace",
          "silent-after",
          "forget-after",
          "lost-after",
          "window",
          "history",
          "zone",
          "holidays",
          "horizon",
          "epsilon",
          "fitter",
          "solver",
          "solver-options",
          "wait-above",
          "holding",
          "capacity",
          "capacity-schedule",
          "max-capacity",
          "lead-time",
          "sessions-per-unit",
          "headroom",
          "scale-down-after",
          "unit",
          "phases",
          "period");

  /** What to tell whoever has counts alone, and no holding law. */
  public static final String HOLDING_ADVICE =
      "the records give counts but no durations, so say how long sessions last with --holding or"
          + " the setting holding, such as exponential:3m or lognormal:3m,cv=2";

  public static final Duration MAX_SLOT = Duration.ofDays(1);
  public static final long MAX_SESSIONS = 1_000_000_000_000_000L;

  /** The alert rules page on the overrun probability for this horizon, so every stream has it. */
  public static final Duration PAGING_HORIZON = Duration.ofMinutes(15);

  private static final int MAX_SLOTS = 5_000_000;
  private static final int MAX_PHASES = 16;
  private static final int MAX_LIST = 12;
  private static final double MIN_EPSILON = 1e-9;

  public static final StreamSettings DEFAULTS =
      new StreamSettings(
          Duration.ofMinutes(1),
          Duration.ofSeconds(15),
          Duration.ofMinutes(15),
          Duration.ofDays(14),
          Optional.empty(),
          Duration.ofMinutes(30),
          Duration.ofDays(28),
          ZoneId.of("UTC"),
          List.of(),
          List.of(Duration.ofMinutes(15), Duration.ofHours(1), Duration.ofHours(24)),
          false,
          List.of(0.01, 0.001),
          "bmap",
          "infinite-server",
          Map.of(),
          Optional.empty(),
          Optional.empty(),
          OptionalDouble.empty(),
          CapacitySchedule.NONE,
          OptionalDouble.empty(),
          Duration.ofMinutes(15),
          OptionalDouble.empty(),
          0.1,
          Duration.ofMinutes(10),
          Unit.SESSIONS,
          OptionalInt.empty(),
          FitSettings.Cycle.WEEK,
          List.of(),
          Optional.empty());

  public StreamSettings {
    holidays = holidays.stream().distinct().sorted().toList();
    horizons = horizons.stream().filter(lead -> !lead.isZero()).distinct().sorted().toList();
    if (horizons.isEmpty() && zeroHorizon) {
      horizons = List.of(PAGING_HORIZON);
    }
    epsilons = epsilons.stream().distinct().sorted(Comparator.reverseOrder()).toList();
    solverOptions = Collections.unmodifiableMap(new TreeMap<>(solverOptions));
    events = events.stream().sorted(Comparator.comparing(Event::from)).toList();
    requireBetween("slot", slot, "1s", "24h");
    requireBetween("grace", grace, "0s", "24h");
    requireBetween("silent-after", silentAfter, "1s", "36500d");
    requireBetween("forget-after", forgetAfter, "1s", "36500d");
    lostAfter.ifPresent(age -> requireBetween("lost-after", age, "1s", "400d"));
    requireBetween("window", window, "1m", "24h");
    requireBetween("history", history, "1h", "400d");
    requireBetween("lead-time", leadTime, "0s", "24h");
    requireBetween("scale-down-after", scaleDownAfter, "0s", "24h");
    require(
        headroom >= 0 && headroom <= 10,
        "headroom: must be a share from 0 to 10 (0.1 is 10%), but is " + headroom);
    horizons.forEach(lead -> requireBetween("horizon", lead, "1s", "31d"));
    require(
        Duration.ofDays(1).toSeconds() % window.toSeconds() == 0,
        "window: must divide a day into equal parts, as 15m, 30m and 1h do");
    require(history.compareTo(slot) >= 0, "history: must be at least as long as the slot");
    require(
        history.dividedBy(slot) <= MAX_SLOTS,
        "history: must not hold more than "
            + MAX_SLOTS
            + " slots; shorten it, or lengthen the slot");
    require(
        !horizons.isEmpty() && horizons.size() <= MAX_LIST,
        "horizon: give from 1 to " + MAX_LIST + " durations above 0");
    require(
        !epsilons.isEmpty() && epsilons.size() <= MAX_LIST,
        "epsilon: give from 1 to " + MAX_LIST + " probabilities");
    for (double epsilon : epsilons) {
      require(
          epsilon >= MIN_EPSILON && epsilon < 1,
          "epsilon: must be a probability from 1e-9 to below 1 (0.01 is 1%), but is " + epsilon);
    }
    double perUnit = sessionsPerUnit.orElse(1);
    require(perUnit > 0 && Double.isFinite(perUnit), "sessions-per-unit: must be above 0");
  }

  /**
   * These settings with some changed. A value is what YAML gives, or text as in a flag.
   *
   * @throws BadInputException whose message begins with the key that is unknown or wrong
   */
  public StreamSettings with(Map<String, ?> changes) {
    for (String key : changes.keySet()) {
      require(
          KEYS.contains(key),
          key + ": unknown setting; a stream's settings are " + String.join(", ", KEYS));
    }
    return changed(new Changes(changes), events, group);
  }

  /** These settings with the events that match the stream. */
  public StreamSettings withEvents(List<Event> matching) {
    return changed(Changes.NONE, matching, group);
  }

  /** These settings for a group. Its capacity is that of its members, unless it has its own. */
  public StreamSettings asGroup(GroupSettings members) {
    return changed(Changes.NONE, events, Optional.of(members));
  }

  private StreamSettings changed(
      Changes given, List<Event> newEvents, Optional<GroupSettings> newGroup) {
    return new StreamSettings(
        given.read("slot", SettingValue::duration, slot),
        given.read("grace", SettingValue::duration, grace),
        given.read("silent-after", SettingValue::duration, silentAfter),
        given.read("forget-after", SettingValue::duration, forgetAfter),
        given.read("lost-after", value -> Optional.of(value.duration()), lostAfter),
        given.read("window", SettingValue::duration, window),
        given.read("history", SettingValue::duration, history),
        given.read("zone", SettingValue::zone, zone),
        given.read("holidays", value -> value.list(SettingValue::date), holidays),
        given.read("horizon", value -> value.list(SettingValue::duration), horizons),
        given.read(
            "horizon",
            value -> value.list(SettingValue::duration).contains(Duration.ZERO),
            zeroHorizon),
        given.read("epsilon", value -> value.list(SettingValue::number), epsilons),
        given.read("fitter", SettingValue::text, fitter),
        given.read("solver", SettingValue::text, solver),
        given.read("solver-options", SettingValue::options, solverOptions),
        given.read("wait-above", value -> Optional.of(value.duration()), waitAbove),
        given.read("holding", value -> Optional.of(value.holding()), holding),
        given.read("capacity", SettingValue::capacity, capacity),
        given.read("capacity-schedule", SettingValue::schedule, capacitySchedule),
        given.read("max-capacity", SettingValue::capacity, maxCapacity),
        given.read("lead-time", SettingValue::duration, leadTime),
        given.read(
            "sessions-per-unit",
            value -> OptionalDouble.of(Quantity.parse(value.text())),
            sessionsPerUnit),
        given.read("headroom", SettingValue::number, headroom),
        given.read("scale-down-after", SettingValue::duration, scaleDownAfter),
        given.read("unit", SettingValue::unit, unit),
        given.read(
            "phases", value -> OptionalInt.of((int) value.wholeNumber(1, MAX_PHASES)), phases),
        given.read("period", SettingValue::cycle, period),
        newEvents,
        newGroup);
  }

  public Duration longestHorizon() {
    return horizons.get(horizons.size() - 1);
  }

  /** The horizons that have an overrun probability, ascending and without zero. */
  public List<Duration> overrunHorizons() {
    int place = Collections.binarySearch(horizons, PAGING_HORIZON);
    if (place >= 0) {
      return horizons;
    }
    List<Duration> all = new ArrayList<>(horizons);
    all.add(-place - 1, PAGING_HORIZON);
    return Collections.unmodifiableList(all);
  }

  /** Whether a time lies in an event, so that nothing is learnt from it or checked at it. */
  public boolean inEvent(long time) {
    return !events.isEmpty() && events.stream().anyMatch(event -> event.covers(time));
  }

  /** The product of the factors of the events that cover a time. */
  public double eventFactor(long time) {
    double factor = 1;
    for (Event event : events) {
      factor *= event.covers(time) ? event.factor() : 1;
    }
    return factor;
  }

  /** The units that hold this many sessions, if {@code sessions-per-unit} is set. */
  public OptionalLong units(double sessions) {
    return sessionsPerUnit.isPresent()
        ? OptionalLong.of((long) Math.ceil(sessions / sessionsPerUnit.getAsDouble()))
        : OptionalLong.empty();
  }

  /**
   * The live form of a solver, with this stream's options.
   *
   * @throws BadInputException if it has none, or the options don't suit it
   */
  public Forecaster forecaster(Solver chosen) {
    require(
        waitAbove.isEmpty() || chosen.name().equals("wait"),
        "wait-above: needs the solver wait, but the solver is " + chosen.name());
    Map<String, Object> options = new TreeMap<>(solverOptions);
    waitAbove.ifPresent(wait -> options.put("waitAbove", (double) wait.toMillis() / 1000));
    Optional<Forecaster> live;
    try {
      live = chosen.forecaster(Node.of(options));
    } catch (BadInputException fault) {
      throw fault.at("solver-options");
    }
    return live.orElseThrow(
        () ->
            new BadInputException(
                "solver: " + chosen.name() + " answers `solve` only, and can't forecast a stream"));
  }

  public FitSettings fitSettings() {
    return fitSettings(holding);
  }

  /** For a stream that needs no holding law: the fitter gets a placeholder, unless one is set. */
  public FitSettings fitSettingsWithoutHolding() {
    return fitSettings(
        holding.or(() -> Optional.of(new HoldingLaw.Exponential((double) slot.toSeconds()))));
  }

  private FitSettings fitSettings(Optional<HoldingLaw> law) {
    return new FitSettings(window, zone, Set.copyOf(holidays), phases, period, law.orElse(null));
  }

  private static void requireBetween(String key, Duration value, String least, String most) {
    require(
        value.toNanosPart() == 0
            && value.compareTo(DurationText.parse(least)) >= 0
            && value.compareTo(DurationText.parse(most)) <= 0,
        key
            + ": must be whole seconds from "
            + least
            + " to "
            + most
            + ", but is "
            + DurationText.format(value));
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadInputException(otherwise);
    }
  }

  private record Changes(Map<String, ?> values) {
    static final Changes NONE = new Changes(Map.of());

    <T> T read(String key, Function<SettingValue, T> reader, T unchanged) {
      Object value = values.get(key);
      try {
        return value == null ? unchanged : reader.apply(new SettingValue(value));
      } catch (BadInputException fault) {
        throw fault.at(key);
      }
    }
  }
}
