package io.tidemark.metrics;

import io.tidemark.metrics.TextBuffer.Phrase;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/** A scrape's text, made a chunk at a time, since a large fleet's wouldn't fit in the heap. */
final class ScrapeChunks implements Iterator<byte[]> {
  private static final int CHUNK_TEXT = 1 << 18;

  private final List<FamilySamples> families;
  private final List<Phrase> streams;
  private final byte[] meters;
  private final TextBuffer out;
  private int family;
  private int stream;
  private boolean ended;

  /**
   * Takes over the samples.
   *
   * @param streams the {@linkplain FamilySamples#labelEnd label} of each
   * @param meters the text that follows the streams'
   */
  ScrapeChunks(List<FamilySamples> families, List<Phrase> streams, byte[] meters, TextBuffer out) {
    this.families = families;
    this.streams = streams;
    this.meters = meters;
    this.out = out;
  }

  @Override
  public boolean hasNext() {
    return !ended;
  }

  @Override
  public byte[] next() {
    if (ended) {
      throw new NoSuchElementException();
    }
    for (; family < families.size(); family++, stream = 0) {
      for (FamilySamples samples = families.get(family); stream < streams.size(); stream++) {
        if (out.size() >= CHUNK_TEXT) {
          return out.chunk(false);
        }
        samples.write(stream, streams.get(stream), out);
      }
    }
    ended = true;
    out.write(meters, meters.length);
    return out.chunk(true);
  }
}
