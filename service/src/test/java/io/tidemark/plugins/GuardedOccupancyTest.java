package io.tidemark.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidemark.api.solve.Occupancy;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class GuardedOccupancyTest {
  /** A default method that it inherited would hide the plugin's own. */
  @Test
  void passesOnEveryMethodOfTheApi() {
    assertThat(GuardedOccupancy.class.getDeclaredMethods())
        .extracting(method -> method.getName())
        .containsAll(
            Arrays.stream(Occupancy.class.getMethods()).map(method -> method.getName()).toList());
  }
}
