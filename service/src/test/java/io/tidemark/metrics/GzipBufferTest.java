package io.tidemark.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GzipBufferTest {
  /** Phrases of every length, at distances up to and past the window, among any other bytes. */
  @Property(tries = 60, seed = "1")
  void zlibReadsBackWhatWasWritten(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<TextBuffer.Phrase> phrases = new ArrayList<>();
    for (int count = 1 + random.nextInt(150); count > 0; count--) {
      int[] letters =
          random.ints(random.nextInt(random.nextBoolean() ? 12 : 600), 1, 200).toArray();
      phrases.add(new TextBuffer.Phrase(new String(letters, 0, letters.length)));
    }
    GzipBuffer buffer = new GzipBuffer();
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();

    for (int count = random.nextInt(3000); count > 0; count--) {
      TextBuffer.Phrase phrase = phrases.get(random.nextInt(phrases.size()));
      byte[] other = new byte[random.nextInt(4)];
      random.nextBytes(other);
      buffer.write(phrase);
      buffer.write(other, other.length);
      text.writeBytes(phrase.text);
      text.writeBytes(other);
      if (random.nextInt(1000) == 0) {
        packed.writeBytes(buffer.chunk(false));
      }
    }
    packed.writeBytes(buffer.chunk(true));

    assertThat(inflated(packed.toByteArray())).isEqualTo(text.toByteArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 32_767, 32_768, 32_769})
  void aRepeatMayLieAtTheWindowsVeryEdge(int distance) throws IOException {
    TextBuffer.Phrase phrase = new TextBuffer.Phrase("abc");
    byte[] between = new byte[distance - 3];
    GzipBuffer buffer = new GzipBuffer();

    buffer.write(phrase);
    buffer.write(between, between.length);
    buffer.write(phrase);

    assertThat(inflated(buffer.chunk(true))).hasSize(distance + 3).endsWith(phrase.text);
  }

  private static byte[] inflated(byte[] packed) throws IOException {
    try (GZIPInputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      return in.readAllBytes();
    }
  }
}
