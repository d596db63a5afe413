package io.tidemark.metrics;

import java.nio.charset.StandardCharsets;

/** Gathers a scrape's text, and hands it over in chunks. */
interface TextBuffer {
  void write(byte[] text, int length);

  void write(Phrase phrase);

  /** The bytes of text since the last chunk. */
  int size();

  /** Takes out what has gathered. */
  byte[] chunk(boolean last);

  /** A piece of text that comes again and again. It belongs to one buffer. */
  final class Phrase {
    final byte[] text;

    /** Where in the whole text it was last written, for a buffer that compresses. */
    long position = Integer.MIN_VALUE;

    Phrase(String text) {
      this.text = text.getBytes(StandardCharsets.UTF_8);
    }
  }
}
