package dev.skillstream.mentions;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.function.IntPredicate;

/** Forward-slash paths as they appear in links. */
public final class FilePaths {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private FilePaths() {}

  /** The folder part, with its final slash; empty at the root. */
  public static String folderOf(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }

  /** Removes {@code .} and {@code ..} segments; those that climb above the root stay. */
  public static String normalize(String path) {
    Deque<String> segments = new ArrayDeque<>();
    for (String segment : path.split("/", -1)) {
      if (segment.equals("..") && !segments.isEmpty() && !segments.getLast().equals("..")) {
        segments.removeLast();
      } else if (!segment.isEmpty() && !segment.equals(".")) {
        segments.add(segment);
      }
    }
    return String.join("/", segments);
  }

  /** The way from one file to another, both given from the same root. */
  public static String relative(String from, String to) {
    String folder = folderOf(from);
    StringBuilder up = new StringBuilder();
    while (!to.startsWith(folder)) {
      folder = folderOf(folder.substring(0, folder.length() - 1));
      up.append("../");
    }
    return up + to.substring(folder.length());
  }

  /** A path as a link destination: readable, with only what markdown or URLs misread encoded. */
  public static String readable(String path) {
    String special = " %#?<>[]`\":|" + (isBalanced(path) ? "" : "()");
    return encode(path, c -> special.indexOf(c) >= 0);
  }

  /** Each segment as JavaScript's encodeURIComponent writes it, but never a stray parenthesis. */
  public static String urlEncoded(String path) {
    String kept = "/-_.!~*'" + (isBalanced(path) ? "()" : "");
    return encode(path, c -> c > 127 || !(Character.isLetterOrDigit(c) || kept.indexOf(c) >= 0));
  }

  static String encode(String path, IntPredicate encoded) {
    StringBuilder out = new StringBuilder();
    path.codePoints()
        .forEach(
            c -> {
              if (encoded.test(c)) {
                out.append(HEX.withPrefix("%").formatHex(Character.toString(c).getBytes(UTF_8)));
              } else {
                out.appendCodePoint(c);
              }
            });
    return out.toString();
  }

  public static String decode(String path) {
    try {
      return URLDecoder.decode(path.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException notPercentEncoded) {
      return path;
    }
  }

  private static boolean isBalanced(String path) {
    int depth = 0;
    for (int i = 0; i < path.length() && depth >= 0; i++) {
      if (path.charAt(i) == '(') {
        depth++;
      } else if (path.charAt(i) == ')') {
        depth--;
      }
    }
    return depth == 0;
  }
}
