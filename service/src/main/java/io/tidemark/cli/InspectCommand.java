package io.tidemark.cli;

import io.tidemark.config.Settings;
import io.tidemark.input.Progress;
import io.tidemark.input.RecordSample;
import io.tidemark.input.RecordedStream;
import io.tidemark.input.Recording;
import io.tidemark.input.StreamTotals;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "inspect",
    header = "Prints what was understood of recorded traffic.",
    description = {
      "Check the times, the arrivals and the mean duration here before you trust a forecast. The commands replay, fit and feed read files in the same way.",
      "",
      "  tidemark inspect calls.csv --zone Europe/Paris",
      "  tidemark inspect metrics.jsonl --count-field started --stream-field host"
    })
final class InspectCommand implements Runnable {
  @Spec CommandSpec command;
  @Mixin InputOptions input;
  @Mixin RecordingOptions options;
  @Mixin PluginOptions pluginOptions;

  @Override
  public void run() {
    Settings settings = options.load();
    print(
        input.read(pluginOptions.load(settings.pluginFolder()), settings),
        command.commandLine().getOut());
  }

  /** The command without any option. */
  static void run(Path file, PrintWriter out, PrintWriter err) {
    Settings settings = new RecordingOptions().load();
    print(
        InputOptions.read(file, PluginOptions.load(settings.pluginFolder(), err), settings, err),
        out);
  }

  private static void print(Recording recording, PrintWriter out) {
    Map<String, Object> result = new LinkedHashMap<>();
    try (recording;
        Progress progress = Progress.of("Counting", recording.streams().size())) {
      List<Object> streams = new ArrayList<>();
      for (RecordedStream stream : recording.streams()) {
        streams.add(StreamTotals.describe(stream));
        progress.step(1);
      }
      result.put("format", String.join(", ", recording.formats()));
      result.put("rejected", recording.rejected());
      result.put("streams", streams);
      result.put("sample", RecordSample.of(recording));
    }
    JsonOutput.print(out, result);
  }
}
