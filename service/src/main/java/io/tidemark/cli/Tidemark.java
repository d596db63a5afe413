package io.tidemark.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code tidemark} command. */
@Command(
    name = "tidemark",
    header = "Forecasts the capacity that keeps the chance of running out below a target.",
    commandListHeading = "%nCommands, each with its own --help:%n",
    versionProvider = Tidemark.Version.class,
    scope = ScopeType.INHERIT,
    synopsisHeading = "%nUsage: ",
    descriptionHeading = "%n",
    parameterListHeading = "%n",
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100)
public final class Tidemark {
  /** In the order of the help. */
  private static final Class<?>[] COMMANDS = {
    // Running the service
    DemoCommand.class,
    ServeCommand.class,
    FeedCommand.class,
    ForgetCommand.class,
    // Recorded traffic
    InspectCommand.class,
    ReplayCommand.class,
    PlanCommand.class,
    GrowthCommand.class,
    FitCommand.class,
    // Scenarios
    SolveCommand.class,
    SimulateCommand.class,
    // The installation
    PluginsCommand.class,
    CompletionCommand.class,
  };

  private static final String[] FIRST_STEPS = {
    "",
    "To begin:",
    "  tidemark demo                           See it work on simulated traffic",
    "  tidemark replay calls.csv --out result  See what it would have said of yours"
  };

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      order = 1000,
      description = "Shows this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      order = 1001,
      description = "Prints the version.")
  boolean version;

  private Tidemark() {}

  public static void main(String[] arguments) {
    PrintWriter out = new PrintWriter(new StandardOutput(), true, StandardCharsets.UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    System.exit(run(out, err, arguments));
  }

  /** Runs one command, and returns its exit status. */
  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    if (arguments.length == 0) {
      run(err, err, "--help");
      return ExitCode.USAGE;
    }
    if (arguments[0].equals("help")) {
      return arguments.length == 1
          ? run(out, err, "--help")
          : run(out, err, arguments[1], "--help");
    }
    try {
      if (isPlain("inspect", arguments)) {
        InspectCommand.run(Path.of(arguments[1]), out, err);
        out.flush();
        return ExitCode.OK;
      }
      if (isPlain("solve", arguments)) {
        int status =
            SolveCommand.run(
                arguments[1], () -> PluginOptions.load(Optional.empty(), err), out, err);
        out.flush();
        return status;
      }
      // Given --help too, picocli would pass over a command that it doesn't know.
      boolean unknown = !arguments[0].startsWith("-") && named(arguments[0]).isEmpty();
      int status =
          commandLine(arguments[0])
              .setOut(out)
              .setErr(err)
              .setExpandAtFiles(false)
              .setCaseInsensitiveEnumValuesAllowed(true)
              .setParameterExceptionHandler((fault, unused) -> Failures.explainUsage(fault))
              .setExecutionExceptionHandler(
                  (failure, unused, parsed) -> Failures.explain(failure, err))
              .execute(unknown ? new String[] {arguments[0]} : arguments);
      out.flush();
      return status;
    } catch (RuntimeException | VirtualMachineError | LinkageError failure) {
      return Failures.explain(failure, err);
    } finally {
      err.flush();
    }
  }

  /**
   * Whether it is this command with one file and no option. Scripts call those many times, and
   * setting picocli up takes longer than a small file does.
   */
  private static boolean isPlain(String command, String[] arguments) {
    return arguments.length == 2
        && arguments[0].equals(command)
        && (arguments[1].equals("-") || !arguments[1].startsWith("-"));
  }

  /** With the command of this name alone if there is one, since each takes time to set up. */
  private static CommandLine commandLine(String name) {
    List<Class<?>> named = named(name);
    return named.isEmpty() ? everyCommand() : with(named);
  }

  private static List<Class<?>> named(String name) {
    return Stream.of(COMMANDS)
        .filter(command -> command.getAnnotation(Command.class).name().equals(name))
        .toList();
  }

  static CommandLine everyCommand() {
    return with(List.of(COMMANDS));
  }

  private static CommandLine with(List<Class<?>> commands) {
    CommandLine line = new CommandLine(new Tidemark());
    commands.forEach(line::addSubcommand);
    Map<String, IHelpSectionRenderer> sections = line.getHelpSectionMap();
    sections.put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, new OptionHelp());
    line.setHelpSectionMap(sections);
    // Set only now, or each command would inherit them.
    line.getCommandSpec().usageMessage().descriptionHeading("").footer(FIRST_STEPS);
    return line;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Tidemark.class.getPackage().getImplementationVersion();
      return new String[] {"tidemark " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
