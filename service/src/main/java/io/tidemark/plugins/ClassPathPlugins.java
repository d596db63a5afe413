package io.tidemark.plugins;

import io.tidemark.api.Plugin;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.ServiceLoader;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;

/**
 * Finds the plugins on the class path. Looking into every library takes a third of a short
 * command's time, so where the class path is just Tidemark's jar, only its own modules are looked
 * into.
 */
final class ClassPathPlugins {
  private static final String OWN_MODULES = "lib/tidemark-";

  private ClassPathPlugins() {}

  static List<Plugin> load() {
    ClassLoader loader = ClassPathPlugins.class.getClassLoader();
    try (URLClassLoader modules = new URLClassLoader(ownModules(), null)) {
      ClassLoader narrowed =
          new ClassLoader(loader) {
            @Override
            public Enumeration<URL> getResources(String name) throws IOException {
              return modules.findResources(name);
            }
          };
      List<Plugin> plugins = new ArrayList<>();
      ServiceLoader.load(Plugin.class, modules.getURLs().length > 0 ? narrowed : loader)
          .forEach(plugins::add);
      return plugins;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** In the manifest's order. There are none if the class path holds more than one jar. */
  private static URL[] ownModules() throws IOException {
    File jar = new File(System.getProperty("java.class.path", ""));
    if (!jar.isFile()) {
      return new URL[0];
    }
    try (JarFile opened = new JarFile(jar, false)) {
      Manifest manifest = opened.getManifest();
      String entries =
          manifest == null
              ? null
              : manifest.getMainAttributes().getValue(Attributes.Name.CLASS_PATH);
      List<URL> modules = new ArrayList<>();
      for (String entry : entries == null ? new String[0] : entries.split(" ", -1)) {
        if (entry.startsWith(OWN_MODULES)) {
          modules.add(jar.getCanonicalFile().toURI().resolve(entry).toURL());
        }
      }
      return modules.toArray(new URL[0]);
    }
  }
}
