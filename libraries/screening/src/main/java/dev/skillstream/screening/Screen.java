package dev.skillstream.screening;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** The scanner. Its time is linear in its input, whatever that holds. */
public final class Screen {
  /** The most that is reported of one text, or of one command. */
  public static final int LISTED = 100;

  private static final byte[] MASK = "[withheld]".getBytes(UTF_8);

  private Screen() {}

  /**
   * What a file holds, in its order, and each thing only at its first place. The file may be
   * binary.
   *
   * @param counts is asked of each thing before the limit applies, so that what is allowed cannot
   *     crowd out what is not
   */
  public static List<Sighting> scan(byte[] file, Predicate<Sighting> counts) {
    byte[] bytes = isUtf16(file) ? new String(file, UTF_16).getBytes(UTF_8) : file;
    List<Sighting> found = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    Matches matches = new Matches(bytes);
    int line = 1;
    int counted = 0;
    for (Match match = matches.next();
        match != null && found.size() < LISTED;
        match = matches.next()) {
      for (; counted < match.start(); counted++) {
        boolean ends =
            bytes[counted] == '\n' || (bytes[counted] == '\r' && bytes[counted + 1] != '\n');
        line += ends ? 1 : 0;
      }
      Sighting sighting = Sighting.of(match.code(), match.kind(), match.identity(), line);
      if (seen.add(sighting.fingerprint()) && counts.test(sighting)) {
        found.add(sighting);
      }
    }
    return found;
  }

  public static List<Sighting> scan(byte[] file) {
    return scan(file, any -> true);
  }

  public static List<Sighting> scan(String text) {
    return scan(text.getBytes(UTF_8));
  }

  /** The keys and values of a JSON text without their escapes, which could disguise anything. */
  public static String unescaped(String json) {
    if (json.indexOf('\\') < 0) {
      return json;
    }
    StringBuilder text = new StringBuilder();
    try (JsonParser parser = new JsonFactory().createParser(json)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        text.append(parser.getText()).append('\n');
      }
      return text.toString();
    } catch (IOException invalid) {
      return json;
    }
  }

  /** A text that may be shown or stored, with a mark in place of all that {@link #scan} finds. */
  public static String masked(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    Matches matches = new Matches(bytes);
    Match match = matches.next();
    if (match == null) {
      return text;
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int copied = 0;
    for (; match != null; match = matches.next()) {
      if (match.start() >= copied) {
        out.write(bytes, copied, match.start() - copied);
        out.writeBytes(MASK);
      }
      copied = Math.max(copied, match.end());
    }
    out.write(bytes, copied, bytes.length - copied);
    return out.toString(UTF_8);
  }

  /** PowerShell writes this encoding when output is redirected into a file such as .env. */
  private static boolean isUtf16(byte[] bytes) {
    return bytes.length >= 2
        && ((bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)
            || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF));
  }
}
