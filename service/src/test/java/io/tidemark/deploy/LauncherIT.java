package io.tidemark.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidemark.testing.Finished;
import io.tidemark.testing.Installation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When {@code ./tidemark} builds and how it starts Java, with scripts for Maven and the JDK. */
class LauncherIT {
  @TempDir Path folder;
  private Path checkout;

  @BeforeEach
  void layOutACheckoutAndAJdk() throws IOException {
    checkout = folder.resolve("a checkout");
    for (String file : List.of("tidemark", "deploy/archive/libexec/launch.sh")) {
      Files.createDirectories(checkout.resolve(file).getParent());
      Files.copy(
          Installation.CHECKOUT.resolve(file),
          checkout.resolve(file),
          StandardCopyOption.COPY_ATTRIBUTES);
    }
    write("a checkout/plugins/solver/src/main/resources/table", "");
    write(
        "a checkout/mvnw",
        """
        #!/bin/sh
        echo built | tee -a builds
        [ ! -f broken ] || exit 1
        sleep 0.2
        mkdir -p service/target/lib plugins/solver/target/classes
        cp -R plugins/solver/src/main/resources/. plugins/solver/target/classes
        touch service/target/tidemark.jar service/target/built
        """);
    write("a jdk/bin/java", "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");
    write("a jdk/bin/javac", "");
    write("a jdk/release", "JAVA_VERSION=\"21.0.2\"\n");
  }

  @Test
  void buildsOnceForCallsThatComeTogetherAndSaysSoOnStandardErrorOnly() throws Exception {
    ExecutorService callers = Executors.newCachedThreadPool();
    List<Finished> calls = new ArrayList<>();
    for (Future<Finished> call :
        callers.invokeAll(Collections.<Callable<Finished>>nCopies(4, this::call))) {
      calls.add(call.get());
    }
    callers.shutdown();
    assertThat(builds()).isEqualTo(1);
    assertThat(calls).allSatisfy(call -> assertThat(call.result()).doesNotContain("buil"));
    assertThat(calls).filteredOn(call -> call.err().contains("building")).hasSize(1);
  }

  @Test
  void worksThroughRelativeLinksAndKeepsArgumentsWhole() throws Exception {
    Files.createSymbolicLink(folder.resolve("a jdk/inner"), Path.of("../a checkout/tidemark"));
    Path link = Files.createSymbolicLink(folder.resolve("outer"), Path.of("a jdk/inner"));
    assertThat(Finished.run(command(link, "solve", "a file *")).result())
        .endsWith("/a checkout/service/target/tidemark.jar\nsolve\na file *\n");
  }

  @Test
  void takesMavensOwnBuildAsFresh() throws Exception {
    Finished.run(new ProcessBuilder("./mvnw").directory(checkout.toFile())).result();
    assertThat(call().err()).isEmpty();
  }

  @Test
  void buildsAgainAfterADeletionAndLeavesNothingOfTheDeletedFile() throws Exception {
    call().result();
    Files.delete(checkout.resolve("plugins/solver/src/main/resources/table"));
    call().result();
    call().result();
    assertThat(builds()).isEqualTo(2);
    assertThat(checkout.resolve("plugins/solver/target/classes/table")).doesNotExist();
  }

  @Test
  void neitherAFailedNorAKilledBuildBlocksTheNext() throws Exception {
    Path broken = write("a checkout/broken", "");
    Finished failed = call();
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err()).contains("the build failed");

    Files.delete(broken);
    Process ended = new ProcessBuilder("true").start();
    ended.waitFor();
    Files.createSymbolicLink(checkout.resolve(".build.lock"), Path.of(Long.toString(ended.pid())));
    assertThat(call().result()).contains("-jar");
  }

  @Test
  void namesAnOldOrMissingJdk() throws Exception {
    write("a jdk/release", "JAVA_VERSION=\"1.8.0_402\"\n");
    assertThat(call().err()).contains("is Java 8", "17 or later");
    Files.delete(folder.resolve("a jdk/bin/java"));
    assertThat(call().err()).contains("JAVA_HOME", "17 or later");
    assertThat(checkout.resolve("builds")).doesNotExist();
  }

  @Test
  void leavesTheCollectorToUsersWhoChooseOne() throws Exception {
    ProcessBuilder serve = command(checkout.resolve("tidemark"), "serve");
    assertThat(Finished.run(serve).result()).contains("+UseParallelGC", "+ExitOnOutOfMemoryError");
    serve.environment().put("JAVA_OPTS", "-XX:+UseZGC -Xmx1g");
    assertThat(Finished.run(serve).result())
        .contains("-XX:+UseZGC\n-Xmx1g\n")
        .doesNotContain("UseParallelGC");
  }

  private Finished call() throws IOException, InterruptedException {
    return Finished.run(command(checkout.resolve("tidemark"), "plugins"));
  }

  private ProcessBuilder command(Path launcher, String... arguments) {
    ProcessBuilder command = new ProcessBuilder(launcher.toString()).directory(folder.toFile());
    command.command().addAll(List.of(arguments));
    command.environment().keySet().retainAll(Set.of("PATH"));
    command.environment().put("JAVA_HOME", folder.resolve("a jdk").toString());
    return command;
  }

  private int builds() throws IOException {
    return Files.readAllLines(checkout.resolve("builds")).size();
  }

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.setPosixFilePermissions(
        Files.writeString(file, text), PosixFilePermissions.fromString("rwx------"));
  }
}
