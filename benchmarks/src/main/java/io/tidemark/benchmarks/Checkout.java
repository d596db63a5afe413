package io.tidemark.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/**
 * A source tree whose {@code ./tidemark} can be run and timed. It needs bash, and Linux's /proc for
 * memory.
 */
public record Checkout(Path root) {
  private static final String RELEASE = "121d823";

  /**
   * What one command took.
   *
   * @param seconds of processor time, the compiler's and the collector's included
   * @param mebibytes the most resident memory seen
   */
  record CommandCost(double seconds, double clockSeconds, double mebibytes) {}

  public static Checkout current() {
    return new Checkout(Path.of(System.getProperty("tidemark.root", ".")));
  }

  /**
   * The folder that TIDEMARK_RELEASE names, or else the released commit, which its launcher builds
   * on first use.
   */
  public static Checkout released() throws IOException, InterruptedException {
    String given = System.getenv("TIDEMARK_RELEASE");
    Path folder =
        given != null ? Path.of(given) : current().root.resolve("benchmarks/target/release");
    if (given == null && !Files.exists(folder.resolve("tidemark"))) {
      Files.createDirectories(folder);
      Process unpacking =
          new ProcessBuilder(
                  "bash",
                  "-o",
                  "pipefail",
                  "-c",
                  "git -C \"$0\" archive \"$1\" | tar -xC \"$2\"",
                  current().root.toString(),
                  RELEASE,
                  folder.toString())
              .inheritIO()
              .start();
      if (unpacking.waitFor() != 0) {
        throw new IOException(
            "commit "
                + RELEASE
                + " can't be checked out; set TIDEMARK_RELEASE to a folder that has it");
      }
    }
    return new Checkout(folder);
  }

  CommandCost run(String... arguments) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "bash",
                "-c",
                "\"$@\" >/dev/null && LC_ALL=C times",
                "bash",
                root.resolve("tidemark").toString()));
    command.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().remove("TIDEMARK_RELEASE");
    long began = System.nanoTime();
    Process shell = builder.start();
    double memory = 0;
    // Looking takes a core, which a short command would miss.
    for (long wait = 2000; !shell.waitFor(wait, TimeUnit.MILLISECONDS); wait = 200) {
      memory = Math.max(memory, shell.children().mapToDouble(Checkout::peakMemory).sum());
    }
    double clockSeconds = (double) (System.nanoTime() - began) / 1e9;
    if (shell.exitValue() != 0) {
      throw new IOException("tidemark " + arguments[0] + " ended with status " + shell.exitValue());
    }
    // The second line has the children's user and system time, as in 0m1.250s.
    String times =
        new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
            .lines()
            .toList()
            .get(1);
    double seconds =
        Pattern.compile("(\\d+)m([\\d.]+)s")
            .matcher(times)
            .results()
            .mapToDouble(
                time -> 60 * Double.parseDouble(time.group(1)) + Double.parseDouble(time.group(2)))
            .sum();
    return new CommandCost(seconds, clockSeconds, memory);
  }

  private static double peakMemory(ProcessHandle process) {
    try {
      return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
          .sum();
    } catch (IOException ended) {
      return 0;
    }
  }
}
