package io.tidemark.engine.overrun;

import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The forecasts that await their peak, oldest first. Between marks they can be kept as they are
 * stored, in a third of the memory.
 */
final class PendingPeaks {
  private final Deque<PendingPeak> forecasts = new ArrayDeque<>();
  private byte @Nullable [] packed;

  Deque<PendingPeak> unpacked() {
    if (packed != null) {
      BlockReader in = new BlockReader(OverrunRecord.BLOCK, packed);
      packed = null;
      restore(in);
    }
    return forecasts;
  }

  void pack() {
    if (packed == null) {
      BlockWriter out = new BlockWriter();
      save(out);
      packed = out.toBytes();
      forecasts.clear();
    }
  }

  void save(BlockWriter out) {
    out.whole(unpacked().size());
    forecasts.forEach(forecast -> forecast.save(out));
  }

  void restore(BlockReader in) {
    for (int left = in.length(); left > 0; left--) {
      forecasts.add(PendingPeak.restore(in));
    }
  }
}
