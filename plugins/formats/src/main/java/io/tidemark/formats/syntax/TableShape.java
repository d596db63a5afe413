package io.tidemark.formats.syntax;

import io.tidemark.api.decode.TextFile;
import io.tidemark.formats.read.FieldName;
import io.tidemark.formats.read.FieldName.Role;
import io.tidemark.formats.read.ReadContext;
import io.tidemark.formats.read.Row;
import io.tidemark.formats.value.DurationParser;
import io.tidemark.formats.value.NumberSyntax;
import io.tidemark.formats.value.TimeParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The shape of a delimited file, found from its beginning.
 *
 * @param names the header's cells, or the columns' numbers if there is none
 * @param firstLine where the rows begin, below any title and the header
 * @param separated puts the separator into a line whose columns are only aligned
 */
public record TableShape(
    char separator,
    List<String> names,
    boolean hasHeader,
    long firstLine,
    List<Row> sample,
    UnaryOperator<String> separated) {
  private static final int SAMPLE_ROWS = 60;
  private static final Pattern SQL_TYPE =
      Pattern.compile("INTEGER|VARCHAR\\(\\d+\\)|UNIQUEIDENTIFIER");

  /** Several formats ask about one file in turn. An entry goes when the file's text does. */
  private static final Map<String, TableShape> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  private record Line(long number, List<String> cells) {
    boolean hasTime() {
      return cells.stream().anyMatch(TimeParser::looksLikeTime);
    }

    boolean holdsUnits() {
      return cells.stream().noneMatch(cell -> cell.chars().anyMatch(Character::isDigit))
          && cells.stream()
              .anyMatch(
                  cell -> cell.matches("[(\\[].*[)\\]]") || DurationParser.unit(cell) != null);
    }

    /** This header with the row of units that is below it, where a unit isn't the second. */
    Line withUnits(Line units) {
      List<String> names = new ArrayList<>(cells);
      for (int index = 0; index < Math.min(names.size(), units.cells.size()); index++) {
        String word = units.cells.get(index).replaceAll("[()\\[\\]]", "");
        Double unit = DurationParser.unit(word);
        if ((unit != null && unit != 1) || word.equalsIgnoreCase("UTC")) {
          names.set(index, names.get(index) + " (" + word + ")");
        }
      }
      return new Line(units.number, names);
    }

    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }
  }

  /** Chooses the separator that splits the most rows into a time and other cells. */
  public static TableShape of(String beginning) {
    return KNOWN.computeIfAbsent(beginning, TableShape::find);
  }

  private static TableShape find(String beginning) {
    TableShape best = splitAt(',', beginning, UnaryOperator.identity());
    for (char separator : new char[] {';', '\t', '|'}) {
      if (beginning.indexOf(separator) >= 0) {
        TableShape table = splitAt(separator, beginning, UnaryOperator.identity());
        best = table.score() > best.score() ? table : best;
      }
    }
    if (best.names.size() > 1 && best.isTimed()) {
      return best;
    }
    TableShape aligned = splitAt('\t', beginning, AlignedColumns.of(beginning)::withTabs);
    return aligned.isTimed() && (aligned.hasHeader || !best.hasHeader) ? aligned : best;
  }

  /** Whether most of the first rows have a time. */
  public boolean isTimed() {
    int most = sample.size() / 2 + 1;
    return timed().limit(most).count() == most;
  }

  private Stream<Row> timed() {
    return sample.stream().filter(row -> row.values().stream().anyMatch(TimeParser::looksLikeTime));
  }

  /** This table for a format whose columns are known, and whose rows may have more of them. */
  public TableShape withColumns(List<String> columns) {
    return new TableShape(separator, columns, false, firstLine, List.of(), separated);
  }

  /** Hands over each row. Comments, empty rows, totals and repeats of the header are left out. */
  public void read(TextFile file, ReadContext context, Consumer<Row> action) throws IOException {
    context.numbers().separatedBy(separator);
    CellSplitter cells =
        new CellSplitter(
            separator, new TableRowFilter(this, context, action)::add, context::reject);
    file.forEachLine(
        (text, line) -> {
          if (line >= firstLine) {
            cells.add(separated.apply(text), line);
          }
        });
    cells.finish();
  }

  private long score() {
    long fitting = sample.stream().filter(row -> row.values().size() == names.size()).count();
    return names.size() < 2 ? 0 : 1 + fitting + timed().count() + (hasHeader ? SAMPLE_ROWS : 0);
  }

  private static TableShape splitAt(
      char separator, String beginning, UnaryOperator<String> separated) {
    List<String> texts = beginning.lines().limit(2L * SAMPLE_ROWS).map(separated).toList();
    List<Line> lines = new ArrayList<>();
    CellSplitter cells =
        new CellSplitter(
            separator, (row, number) -> lines.add(new Line(number, row)), (fault, number) -> {});
    for (int index = 0; index < texts.size(); index++) {
      cells.add(texts.get(index), index + 1L);
    }
    cells.finish();
    // Cisco's call records give each column's type below its name.
    if (lines.size() > 1 && lines.get(1).cells().stream().allMatch(SQL_TYPE.asMatchPredicate())) {
      Line types = lines.remove(1);
      lines.set(0, new Line(types.number(), lines.get(0).cells()));
    }
    int header = header(lines);
    if (header >= 0 && header + 1 < lines.size() && lines.get(header + 1).holdsUnits()) {
      Line units = lines.remove(header + 1);
      lines.set(header, lines.get(header).withUnits(units));
    }
    List<Line> rows =
        lines.stream()
            .skip(header + 1L)
            .dropWhile(line -> header < 0 && !line.hasTime())
            .limit(SAMPLE_ROWS)
            .toList();
    List<String> names =
        header >= 0
            ? List.copyOf(lines.get(header).cells())
            : IntStream.rangeClosed(1, rows.isEmpty() ? 0 : rows.get(0).cells().size())
                .mapToObj(Integer::toString)
                .toList();
    long firstLine =
        header >= 0 ? lines.get(header).number() + 1 : rows.isEmpty() ? 1 : rows.get(0).number();
    return new TableShape(
        separator,
        names,
        header >= 0,
        firstLine,
        rows.stream().map(line -> new Row(names, List.copyOf(line.cells()))).toList(),
        separated);
  }

  /** The line of words that has the most known names, or else is the last above the data; or -1. */
  private static int header(List<Line> lines) {
    int best = -1;
    int bestScore = 0;
    int dataInARow = 0;
    for (int index = 0;
        index < lines.size() && (best < 0 || dataInARow < 2 || bestScore < 4);
        index++) {
      Line line = lines.get(index);
      List<FieldName> names = line.cells().stream().limit(100).map(FieldName::of).toList();
      if (line.hasTime()
          || line.cells().stream()
              .allMatch(cell -> cell.isEmpty() || NumberSyntax.isNumber(cell))) {
        dataInARow++;
        continue;
      }
      boolean namesTime =
          names.stream().anyMatch(name -> name.is(Role.TIME) || name.is(Role.START));
      boolean aboveData =
          index + 1 < lines.size()
              && lines.get(index + 1).hasTime()
              && lines.get(index + 1).cells().size() >= line.filled();
      boolean wordsOnly = line.cells().stream().noneMatch(NumberSyntax::isNumber);
      int score =
          (namesTime ? 3 : 0)
              + (aboveData && wordsOnly ? 1 : 0)
              + (names.stream().filter(FieldName::isKnown).count() > 1 ? 2 : 0);
      if (line.cells().size() > 1
          && line.filled() > (aboveData && line.cells().get(0).isEmpty() ? 0 : 1)
          && score > bestScore
          && (namesTime || dataInARow < 3)) {
        best = index;
        bestScore = score;
      }
      dataInARow = best == index ? 0 : dataInARow;
    }
    return best;
  }
}
