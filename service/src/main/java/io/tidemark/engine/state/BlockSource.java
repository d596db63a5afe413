package io.tidemark.engine.state;

import org.jspecify.annotations.Nullable;

/** Gives back the blocks that an engine handed over for storing. Any thread may ask. */
@FunctionalInterface
public interface BlockSource {
  /** Null if there is no such block. */
  byte @Nullable [] read(String name);
}
