package io.tidemark.engine.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PackedQueueTest {
  /** A multiple of three removes a row, and any other step adds one. */
  @Property(tries = 200, seed = "1")
  void behavesAsAPlainQueue(@ForAll List<Long> steps) {
    PackedQueue packed = new PackedQueue(2);
    Deque<long[]> plain = new ArrayDeque<>();
    for (Long step : steps) {
      if (step % 3 != 0) {
        long[] row = {step, plain.size()};
        packed.add(row);
        plain.add(row);
        assertThat(packed.last()).isEqualTo(row);
      } else if (!plain.isEmpty()) {
        assertThat(packed.first()).isEqualTo(plain.getFirst());
        assertThat(packed.removeFirst()).isEqualTo(plain.removeFirst());
      }
    }
    List<long[]> rows = new ArrayList<>();
    packed.forEach(rows::add);
    assertThat(rows).containsExactlyElementsOf(plain).hasSize(packed.size());
  }
}
