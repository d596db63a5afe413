package io.tidemark.plugins;

import io.tidemark.api.BadInputException;
import io.tidemark.api.decode.Decoder;
import io.tidemark.api.fit.Model;
import io.tidemark.api.solve.Forecaster;
import io.tidemark.api.solve.Occupancy;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Checks and times the calls to a plugin's component, and to the objects that it returns. It works
 * by proxy, so that a method added to the API is guarded without a change here.
 */
final class PluginGuard {
  /** Results that hold more of the plugin's code, and so are guarded too. */
  private static final List<Class<?>> GUARDED_RESULTS = List.of(Forecaster.class, Model.class);

  private static final Set<String> TIMED = Set.of("fit", "project", "forecast", "solve");

  private final String plugin;
  private final PluginInvoker caller;
  private final PluginMonitor monitor;

  PluginGuard(String plugin, PluginInvoker caller, PluginMonitor monitor) {
    this.plugin = plugin;
    this.caller = caller;
    this.monitor = monitor;
  }

  <T> T around(Class<T> type, Object target) {
    return proxy(
        type,
        (proxy, method, arguments) ->
            switch (method.getName()) {
              case "name" -> plugin;
              case "toString" -> type.getSimpleName() + " of plugin " + plugin;
              case "hashCode" -> System.identityHashCode(proxy);
              case "equals" -> proxy == arguments[0];
              default ->
                  call(
                      method.getName(),
                      TIMED.contains(method.getName()),
                      () ->
                          guardResult(
                              checked(invoke(target, method, arguments), method, arguments)));
            });
  }

  /** A decoder is called for every record, too often to go through reflection. */
  private Decoder around(Decoder decoder) {
    return (message, received, sink) -> {
      BufferingSink held = new BufferingSink();
      call(
          "decode",
          true,
          () -> {
            decoder.decode(message, received, held);
            return null;
          });
      held.passTo(sink);
    };
  }

  /** Makes an untimed call whose result must not be null. */
  @SuppressWarnings("unchecked") // the invoker returns what the work does
  <T> T present(String method, Callable<T> work) {
    Object result = call(method, false, work::call);
    if (result == null) {
      throw reported(new PluginFailure(plugin, "returned null from " + method));
    }
    return (T) result;
  }

  double finite(String method, Callable<Double> work) {
    double result = present(method, work);
    if (!Double.isFinite(result)) {
      throw reported(new PluginFailure(plugin, "returned " + result + " from " + method));
    }
    return result;
  }

  private @Nullable Object call(String method, boolean timed, Callable<@Nullable Object> work) {
    long began = timed ? System.nanoTime() : 0;
    try {
      return caller.call(work);
    } catch (BadInputException notThePluginsFault) {
      throw notThePluginsFault;
    } catch (PluginFailure failure) {
      throw reported(failure);
    } catch (Exception | Error thrown) {
      throw reported(new PluginFailure(plugin, "failed in " + method + ": " + thrown, thrown));
    } finally {
      if (timed) {
        monitor.finished(plugin, System.nanoTime() - began);
      }
    }
  }

  private @Nullable Object checked(@Nullable Object result, Method method, Object[] arguments) {
    if (result == null && method.getReturnType() != void.class) {
      throw new PluginFailure(plugin, "returned null from " + method.getName());
    }

    if (method.getName().equals("forecast")
        && result instanceof List<?> occupancies
        && arguments[1] instanceof List<?> leads
        && occupancies.size() != leads.size()) {
      throw new PluginFailure(
          plugin, "returned " + occupancies.size() + " forecasts for " + leads.size() + " times");
    }
    return result;
  }

  private @Nullable Object guardResult(@Nullable Object result) {
    if (result instanceof Optional<?> optional) {
      return optional.map(this::guardResult);
    }
    if (result instanceof List<?> list) {
      return List.copyOf(list).stream().map(this::guardResult).toList();
    }
    if (result instanceof Occupancy occupancy) {
      return new GuardedOccupancy(this, occupancy);
    }
    if (result instanceof Decoder decoder) {
      return around(decoder);
    }
    for (Class<?> type : GUARDED_RESULTS) {
      if (result != null && type.isInstance(result)) {
        return around(type, result);
      }
    }
    return result;
  }

  private PluginFailure reported(PluginFailure failure) {
    monitor.failed(plugin, failure);
    return failure;
  }

  private static @Nullable Object invoke(Object target, Method method, Object[] arguments)
      throws Exception {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException wrapper) {
      throw PluginInvoker.causeOf(wrapper);
    }
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
