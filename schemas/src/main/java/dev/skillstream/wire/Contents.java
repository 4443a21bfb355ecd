package dev.skillstream.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.value.ContentRef;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How content is named, cut into chunks and told apart from text. */
public final class Contents {
  private Contents() {}

  public static ContentRef refOf(byte[] bytes) {
    return new ContentRef(hash(bytes), (long) bytes.length);
  }

  /** SHA-256 in lower-case hex. */
  public static String hash(byte[] bytes) {
    return HexFormat.of().formatHex(sha256(bytes));
  }

  public static byte[] sha256(byte[] bytes) {
    return newSha256().digest(bytes);
  }

  public static MessageDigest newSha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JVM must provide SHA-256", e);
    }
  }

  /** The chunks of some content. Empty content has one, so that its presence is on record. */
  public static List<ByteBuffer> split(byte[] bytes) {
    List<ByteBuffer> chunks = new ArrayList<>();
    int from = 0;
    do {
      chunks.add(
          ByteBuffer.wrap(bytes, from, Math.min(Limits.CHUNK_SIZE, bytes.length - from)).slice());
      from += Limits.CHUNK_SIZE;
    } while (from < bytes.length);
    return chunks;
  }

  public static byte[] join(List<ByteBuffer> chunks) {
    byte[] whole = new byte[chunks.stream().mapToInt(ByteBuffer::remaining).sum()];
    ByteBuffer target = ByteBuffer.wrap(whole);
    chunks.forEach(chunk -> target.put(chunk.duplicate()));
    return whole;
  }

  /** The bytes as text, or null if they are not UTF-8 or hold a NUL. */
  public static @Nullable String textOf(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    boolean lossy = text.indexOf('\uFFFD') >= 0 && !Arrays.equals(text.getBytes(UTF_8), bytes);
    return lossy || text.indexOf('\0') >= 0 ? null : text;
  }
}
