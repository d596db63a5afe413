package io.tidemark.growth;

import io.tidemark.api.BadInputException;
import io.tidemark.api.decode.Observation;
import io.tidemark.config.GroupRule;
import io.tidemark.config.Settings;
import io.tidemark.engine.growth.BusyLoads;
import io.tidemark.engine.growth.Growth;
import io.tidemark.engine.growth.WeekAggregator;
import io.tidemark.engine.growth.WeekLoads;
import io.tidemark.engine.growth.Weeks;
import io.tidemark.engine.history.Rejection;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.settings.Unit;
import io.tidemark.engine.time.Times;
import io.tidemark.input.Progress;
import io.tidemark.input.ReceivedObservation;
import io.tidemark.input.RecordedStream;
import io.tidemark.input.Recording;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Works out the growth of a recording's streams and groups, in one pass and without a replay. */
public final class RecordedGrowth {
  private final Settings settings;
  private final Duration horizon;
  private final Consumer<String> warnings;
  private final Map<String, GroupSum> groups = new LinkedHashMap<>();

  /** What the members of a group that have been read add up to. */
  private static final class GroupSum {
    final Map<Long, WeekLoads> weeks = new TreeMap<>();
    final List<StreamGrowth> members = new ArrayList<>();
  }

  private RecordedGrowth(Settings settings, Duration horizon, Consumer<String> warnings) {
    this.settings = settings;
    this.horizon = horizon;
    this.warnings = warnings;
    settings.groups().forEach(group -> groups.put(group.name(), new GroupSum()));
  }

  /** The streams by name, and then the groups. */
  public static List<StreamGrowth> of(
      Recording recording, Settings settings, Duration horizon, Consumer<String> warnings) {
    RecordedGrowth reader = new RecordedGrowth(settings, horizon, warnings);
    List<StreamGrowth> all = new ArrayList<>();
    try (Progress progress = Progress.of("Measuring", recording.streams().size())) {
      for (RecordedStream stream : recording.streams()) {
        try {
          all.add(reader.ofStream(stream));
        } catch (BadInputException fault) {
          throw fault.at("stream \"" + stream.name() + "\"");
        }
        progress.step(1);
      }
    }
    settings.groups().forEach(group -> reader.ofGroup(group).ifPresent(all::add));
    return all;
  }

  private StreamGrowth ofStream(RecordedStream stream) {
    if (groups.containsKey(stream.name())) {
      throw new BadInputException(Rejection.ofGroupName(stream.name()).detail());
    }
    StreamSettings own = stream.adapt(settings.forStream(stream.name()));
    if (!stream.isLevel() && !stream.hasDurations() && own.holding().isEmpty()) {
      throw new BadInputException(
          StreamSettings.HOLDING_ADVICE
              + "; or give --kind active if they are readings of the load");
    }
    List<GroupSum> sums =
        settings.groupsOf(stream.name()).stream().map(group -> groups.get(group.name())).toList();
    Map<Long, Double> busy = new TreeMap<>();
    WeekAggregator aggregator =
        new WeekAggregator(
            own,
            (week, loads) -> {
              busy.put(week, loads.busy());
              sums.forEach(sum -> sum.weeks.merge(week, loads, WeekLoads::plus));
            });
    long latest = Times.NEVER;
    long rejected = 0;
    for (ReceivedObservation known : stream) {
      rejected += aggregator.accept(known.observation(), known.at()).isPresent() ? 1 : 0;
      if (!(known.observation() instanceof Observation.SessionStop
          || known.observation() instanceof Observation.Capacity)) {
        latest = Math.max(latest, known.observation().time().toEpochMilli());
      }
    }
    aggregator.finish();
    if (rejected > 0) {
      warnings.accept(
          "stream \"%s\": %d records came too late or were out of range, and were left out"
              .formatted(stream.name(), rejected));
    }
    OptionalDouble provisioned =
        aggregator.capacity().isPresent()
            ? OptionalDouble.of((double) aggregator.capacity().getAsLong())
            : own.capacity();
    StreamGrowth growth =
        StreamGrowth.of(
            stream.name(),
            stream.isLevel() && stream.hasOctets() ? Unit.BITS_PER_SECOND : own.unit(),
            growth(busy, new Weeks(own.zone()).of(latest) + 1),
            horizon,
            Growth.capacity(own, provisioned));
    sums.forEach(sum -> sum.members.add(growth));
    return growth;
  }

  private Optional<StreamGrowth> ofGroup(GroupRule group) {
    GroupSum sum = Objects.requireNonNull(groups.get(group.name()));
    StreamSettings own = settings.forStream(group.name());
    if (sum.members.isEmpty()) {
      warnings.accept(
          "group \""
              + group.name()
              + "\" is left out, since no stream matches "
              + String.join(" or ", own.group().orElseThrow().members()));
      return Optional.empty();
    }
    Unit unit = sum.members.get(0).unit();
    if (sum.members.stream().anyMatch(member -> member.unit() != unit)) {
      throw new BadInputException(
          "group \""
              + group.name()
              + "\" mixes sessions and bits per second, which can't be added up");
    }
    Map<Long, Double> busy = new TreeMap<>();
    sum.weeks.forEach(
        (week, loads) -> {
          if (loads.isEnough()
              && sum.members.stream().noneMatch(member -> isGap(member.growth().past(), week))) {
            busy.put(week, loads.busy());
          }
        });

    long comingWeek =
        sum.members.stream().mapToLong(member -> member.growth().comingWeek()).max().orElseThrow();
    OptionalDouble provisioned =
        own.capacity().isPresent()
            ? own.capacity()
            : surviving(sum.members, own.group().orElseThrow().survives());
    return Optional.of(
        StreamGrowth.of(
            group.name(),
            unit,
            growth(busy, comingWeek),
            horizon,
            Growth.capacity(own, provisioned)));
  }

  /** A member that is missing for a while is no drop in the group's load, unlike one that left. */
  private static boolean isGap(BusyLoads member, long week) {
    return week >= member.first() && week < member.end() && Double.isNaN(member.at(week));
  }

  /** The members' capacities without the largest few, if each member has one. */
  private static OptionalDouble surviving(List<StreamGrowth> members, int survives) {
    double[] capacities =
        members.stream().flatMapToDouble(member -> member.capacity().stream()).sorted().toArray();
    return capacities.length < members.size()
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            Arrays.stream(capacities).limit(Math.max(0, capacities.length - survives)).sum());
  }

  private static Growth growth(Map<Long, Double> busy, long comingWeek) {
    BusyLoads past = BusyLoads.NONE;
    for (Map.Entry<Long, Double> week : busy.entrySet()) {
      past = past.with(week.getKey(), week.getValue());
    }
    return Growth.of(past, comingWeek);
  }
}
