package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.report.Stop;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.io.ByteOrderMark;
import org.jspecify.annotations.Nullable;

/** Reads text as people's editors save it. */
public final class Encodings {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final List<ByteOrderMark> MARKS =
      List.of(
          ByteOrderMark.UTF_32LE,
          ByteOrderMark.UTF_32BE,
          ByteOrderMark.UTF_16LE,
          ByteOrderMark.UTF_16BE);
  private static final Pattern DENSE =
      Pattern.compile("[^\\x00-\\x7f]{4}|[\\u00c2\\u00c3][\\u0080-\\u00bf]|\\u00e2\\u20ac");

  /**
   * A text, and the encoding that it was in. A UTF-8 byte-order mark stays part of the text.
   *
   * @param guessed whether nothing in the bytes said so
   */
  public record Decoded(String text, Charset charset, boolean guessed) {}

  private Encodings() {}

  /** Null if the bytes are not text, or their encoding cannot be told. */
  public static @Nullable Decoded decode(byte[] bytes) {
    String utf8 = Contents.textOf(bytes);
    if (utf8 != null) {
      return new Decoded(utf8, UTF_8, false);
    }
    for (ByteOrderMark mark : MARKS) {
      if (bytes.length >= mark.length()
          && Arrays.equals(bytes, 0, mark.length(), mark.getBytes(), 0, mark.length())) {
        return strictly(bytes, mark.length(), Charset.forName(mark.getCharsetName()));
      }
    }
    // Without a mark, UTF-16 shows in the zero half of its first character.
    if (bytes.length >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
      return strictly(
          bytes, 0, bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
    // Western text has a few accents among plain letters. Runs of them mean another code page, and
    // UTF-8's own pairs mean a damaged file; reading either as Windows-1252 would garble it.
    Decoded western = strictly(bytes, 0, WINDOWS);
    return western == null || DENSE.matcher(western.text).find() || western.text.startsWith("ï»¿")
        ? null
        : western;
  }

  /** Null if it is no plain file of text that can be read, or is larger than any skill's text. */
  public static @Nullable String textOf(Path file) {
    try {
      Decoded decoded =
          Files.isRegularFile(file) && Files.size(file) <= 4 * Limits.MARKDOWN_SIZE
              ? decode(Files.readAllBytes(file))
              : null;
      return decoded == null ? null : decoded.text;
    } catch (IOException unreadable) {
      return null;
    }
  }

  /** Gives a file another text in the encoding that it had, so that no other byte changes. */
  public static void replaceText(Path file, String text) throws IOException {
    byte[] old = Files.readAllBytes(file);
    Decoded decoded = requireNonNull(decode(old));
    if (!decoded.charset().newEncoder().canEncode(text)) {
      throw new Stop(
          file
              + " is in "
              + decoded.charset()
              + ", which cannot hold the names of the files it links to; save it as UTF-8");
    }
    int markLength = old.length - decoded.text().getBytes(decoded.charset()).length;
    SafeFiles.replace(
        file,
        temporary -> {
          Files.write(
              temporary,
              Contents.join(
                  List.of(
                      ByteBuffer.wrap(old, 0, markLength),
                      ByteBuffer.wrap(text.getBytes(decoded.charset())))));
          if (SafeFiles.isPosix(file)) {
            Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(file));
          }
        });
  }

  private static @Nullable Decoded strictly(byte[] bytes, int offset, Charset charset) {
    try {
      String text =
          charset
              .newDecoder()
              .decode(ByteBuffer.wrap(bytes, offset, bytes.length - offset))
              .toString();
      return text.indexOf('\0') >= 0 ? null : new Decoded(text, charset, offset == 0);
    } catch (CharacterCodingException e) {
      return null;
    }
  }
}
