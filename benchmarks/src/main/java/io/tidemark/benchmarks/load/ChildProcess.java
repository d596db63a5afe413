package io.tidemark.benchmarks.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A process under test. */
final class ChildProcess implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final Process process;
  private final Path log;

  ChildProcess(ProcessBuilder command, Path log) throws IOException {
    this.process =
        command
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
            .start();
    this.log = log;
  }

  static String jdkTool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  static double cpuSeconds(ProcessHandle process) {
    return (double) process.info().totalCpuDuration().orElseThrow().toMillis() / 1000;
  }

  double cpuSeconds() {
    return cpuSeconds(process.toHandle());
  }

  /** It needs Linux's /proc. */
  double peakResidentBytes() throws IOException {
    return Files.readAllLines(Path.of("/proc", Long.toString(pid()), "status")).stream()
        .filter(line -> line.startsWith("VmHWM"))
        .mapToDouble(line -> 1024 * Double.parseDouble(line.replaceAll("\\D", "")))
        .sum();
  }

  /** Asks it to end, as an upgrade does, and returns about all the processor time that it took. */
  double stop() throws InterruptedException {
    double seconds = cpuSeconds();
    process.destroy();
    while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
      seconds =
          process
              .info()
              .totalCpuDuration()
              .map(time -> (double) time.toMillis() / 1000)
              .orElse(seconds);
    }
    return seconds;
  }

  long pid() {
    return process.pid();
  }

  /** Fails with the log if the process ends first, or the wait is too long. */
  void await(String what, Duration pause, Callable<Boolean> condition) throws Exception {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (process.isAlive() && Instant.now().isBefore(deadline)) {
      if (condition.call()) {
        return;
      }
      Thread.sleep(pause.toMillis());
    }
    throw new IllegalStateException("gave up waiting for " + what + "\n" + Files.readString(log));
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
