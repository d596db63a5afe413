package io.tidemark.plugins;

import io.tidemark.api.BadInputException;
import io.tidemark.api.Named;
import io.tidemark.api.Plugin;
import io.tidemark.api.decode.Format;
import io.tidemark.api.fit.Fitter;
import io.tidemark.api.solve.Solver;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The formats, fitters and solvers that are installed. It may be shared between threads. */
public final class Plugins {
  private static final Duration LOADING_LIMIT = Duration.ofSeconds(20);

  private final List<PluginComponent> parts;
  private final List<PluginFailure> refusals;

  private Plugins(List<PluginComponent> parts, List<PluginFailure> refusals) {
    this.parts = List.copyOf(parts);
    this.refusals = List.copyOf(refusals);
  }

  /** The plugins that come with Tidemark. */
  public static Plugins builtIn() {
    List<PluginComponent> parts = new ArrayList<>();
    for (Plugin plugin : ClassPathPlugins.load()) {
      addAll(parts, PluginComponent.allOf(plugin, PluginComponent.BUILT_IN));
    }
    return new Plugins(parts, List.of());
  }

  /**
   * The built-in plugins and those in a folder. One that can't be loaded is left out whole, and
   * appears among the {@link #refusals}.
   */
  public static Plugins load(Path folder) {
    return load(folder, LOADING_LIMIT);
  }

  static Plugins load(Path folder, Duration limit) {
    List<PluginComponent> parts = new ArrayList<>(builtIn().parts);
    List<PluginFailure> refusals = new ArrayList<>();
    for (ExternalPlugin plugin : ExternalPlugin.allIn(folder)) {
      try {
        addAll(parts, plugin.load(limit));
      } catch (PluginFailure refusal) {
        refusals.add(refusal);
      }
    }
    return new Plugins(parts, refusals);
  }

  /** Exactly these plugins, which are guarded as outside ones are. */
  public static Plugins of(Plugin... chosen) {
    List<PluginComponent> parts = new ArrayList<>();
    for (Plugin plugin : chosen) {
      addAll(parts, PluginComponent.allOf(plugin, plugin.getClass().getName()));
    }
    return new Plugins(parts, List.of());
  }

  /**
   * The same plugins for work that must go on when one of them fails. Their parts, and the
   * decoders, models, forecasters and occupancies that those hand out, throw nothing but {@link
   * BadInputException} and {@link PluginFailure}.
   *
   * <p>Look a fitter or a solver up once for each stream: a call that hangs suspends what that
   * lookup gave, and leaves the other streams alone.
   *
   * @param monitor also told at once of each plugin that couldn't be loaded
   * @param limit how long a call to an outside plugin may take
   */
  public Plugins guarded(PluginMonitor monitor, Duration limit) {
    refusals.forEach(refusal -> monitor.failed(refusal.plugin(), refusal));
    return new Plugins(parts.stream().map(part -> part.guarded(monitor, limit)).toList(), refusals);
  }

  /** The format with this name. Bad input if there is none; the message lists the known names. */
  public Format format(String name) {
    return named(Format.class, name);
  }

  /** The fitter with this name. Bad input if there is none; the message lists the known names. */
  public Fitter fitter(String name) {
    return named(Fitter.class, name);
  }

  /** The solver with this name. Bad input if there is none; the message lists the known names. */
  public Solver solver(String name) {
    return named(Solver.class, name);
  }

  /** In the order in which their plugins give them, which is the order to try them on a file. */
  public List<Format> formats() {
    return all(Format.class);
  }

  public List<Fitter> fitters() {
    return all(Fitter.class);
  }

  public List<Solver> solvers() {
    return all(Solver.class);
  }

  /** The jar or folder that a part came from, unless it is built in. */
  public Optional<String> sourceOf(Class<? extends Named> kind, String name) {
    return find(kind, name).filter(PluginComponent::isExternal).map(PluginComponent::source);
  }

  /** Why each plugin that was left out couldn't be loaded. */
  public List<PluginFailure> refusals() {
    return refusals;
  }

  private <T extends Named> T named(Class<T> kind, String name) {
    PluginComponent part = find(kind, name).orElseThrow(() -> unknown(kind, name));
    return kind.cast(part.lookup().get());
  }

  private <T extends Named> List<T> all(Class<T> kind) {
    return ofKind(kind).map(part -> kind.cast(part.lookup().get())).toList();
  }

  private Optional<PluginComponent> find(Class<? extends Named> kind, String name) {
    return ofKind(kind).filter(part -> part.name().equals(name)).findAny();
  }

  private Stream<PluginComponent> ofKind(Class<? extends Named> kind) {
    return parts.stream().filter(part -> part.kind() == kind);
  }

  private BadInputException unknown(Class<? extends Named> kind, String name) {
    String word = PluginComponent.wordFor(kind);
    String known =
        ofKind(kind).map(PluginComponent::name).sorted().collect(Collectors.joining(", "));
    return new BadInputException(
        "unknown " + word + " \"" + name + "\"; known " + word + "s are " + known);
  }

  /** No plugin may take over a name, since that would silently change what settings mean. */
  private static void addAll(List<PluginComponent> parts, List<PluginComponent> additions) {
    List<PluginComponent> all = new ArrayList<>(parts);
    for (PluginComponent addition : additions) {
      for (PluginComponent earlier : all) {
        if (earlier.kind() == addition.kind() && earlier.name().equals(addition.name())) {
          throw new PluginFailure(
              addition.source(),
              "was not loaded: the name of its %s \"%s\" is taken by %s"
                  .formatted(
                      PluginComponent.wordFor(addition.kind()), addition.name(), earlier.source()));
        }
      }
      all.add(addition);
    }
    parts.addAll(additions);
  }
}
