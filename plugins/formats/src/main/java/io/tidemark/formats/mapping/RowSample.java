package io.tidemark.formats.mapping;

import io.tidemark.formats.read.FieldName.Role;
import io.tidemark.formats.read.FormatSettings;
import io.tidemark.formats.read.ReadContext;
import io.tidemark.formats.read.Row;
import io.tidemark.formats.value.DateFormat;
import io.tidemark.formats.value.NotationSurvey;
import io.tidemark.formats.value.NumberSyntax;
import io.tidemark.formats.value.RecordException;
import io.tidemark.formats.value.TimeParser;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A file's first rows, which all have the same fields, under the settings known so far. */
public final class RowSample {
  private final List<Row> rows;
  private final ReadContext context;
  private final IdentityHashMap<FormatSettings, FieldLayout> layouts = new IdentityHashMap<>();

  public RowSample(List<Row> rows, ReadContext context) {
    this.rows = rows;
    this.context = context;
  }

  List<Row> rows() {
    return rows;
  }

  ReadContext context() {
    return context;
  }

  public List<String> names() {
    return rows.get(0).names();
  }

  FieldLayout layout() {
    return layouts.computeIfAbsent(
        context.settings(), settings -> FieldLayout.of(names(), settings));
  }

  /** The fields most of whose values pass a test, empty ones aside. */
  List<Integer> fieldsOf(Predicate<String> test) {
    return IntStream.range(0, names().size())
        .filter(field -> mostly(row -> row.at(field), test))
        .boxed()
        .toList();
  }

  private boolean mostly(Function<Row, String> text, Predicate<String> test) {
    return rows.stream()
            .map(text)
            .filter(value -> !NumberSyntax.isAbsent(value))
            .mapToInt(value -> test.test(value) ? 1 : -1)
            .sum()
        > 0;
  }

  /**
   * A time as it stands, for comparing with those near it. An unclear date is taken as day first.
   */
  Optional<Instant> roughTime(String text) {
    DateFormat given = context.settings().dateFormat();
    boolean serial =
        given.settlesNothing() && TimeParser.isNumeric(text) && TimeParser.maybeSerial(text);
    for (DateFormat format :
        List.of(
            serial ? DateFormat.of("excel") : given, DateFormat.of("dmy"), DateFormat.of("mdy"))) {
      try {
        return Optional.of(
            new TimeParser(format, NotationSurvey::new)
                .parse(text, ZoneOffset.UTC, (earlier, later) -> earlier));
      } catch (RecordException unclear) {
        // The next format may settle it; the reading proper reports a time that none does.
      }
    }
    return Optional.empty();
  }

  /** Whether the field with a role is there, and most of its texts pass a test. */
  boolean mostly(Role role, Predicate<String> test) {
    FieldLayout layout = layout();
    return mostly(row -> layout.text(row, role), test);
  }

  /** The different texts of the field with a role, empty ones aside. */
  Set<String> texts(Role role) {
    FieldLayout layout = layout();
    return rows.stream()
        .map(row -> layout.text(row, role))
        .filter(text -> !text.isEmpty())
        .collect(Collectors.toSet());
  }

  String nameOf(Role role) {
    return names().get(layout().field(role));
  }

  /** The seconds between neighbouring times, shortest first. */
  public long[] steps() {
    long[] seconds =
        texts(Role.TIME).stream()
            .flatMap(text -> roughTime(text).stream())
            .mapToLong(Instant::getEpochSecond)
            .distinct()
            .sorted()
            .toArray();
    return IntStream.range(1, seconds.length)
        .mapToLong(index -> seconds[index] - seconds[index - 1])
        .sorted()
        .toArray();
  }

  /** Whether most steps between the times are near multiples of the usual one, which is common. */
  boolean onGrid() {
    long[] steps = steps();
    if (steps.length == 0) {
      return true;
    }
    long usual = steps[steps.length / 4];
    long unit = Arrays.stream(steps).allMatch(step -> step % 60 == 0) ? 60 : usual;
    long regular =
        Arrays.stream(steps)
            .filter(
                step ->
                    Math.abs(step - Math.round((double) step / (double) unit) * unit) * 20 <= unit)
            .count();
    return regular >= 0.8 * steps.length && (unit > 1 || steps[steps.length * 3 / 4] == 1);
  }
}
