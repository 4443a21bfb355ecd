package dev.skillstream.decider;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.mentions.Drafts;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.value.ContentRef;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The bytes that a change brings, inline or in chunks, once they have passed the size limits. */
final class GivenContent {
  private final Problems problems;
  private final Function<ContentRef, byte @Nullable []> sentAhead;
  private final Map<ContentRef, byte[]> assembled = new HashMap<>();
  private long total;

  GivenContent(Problems problems, Function<ContentRef, byte @Nullable []> sentAhead) {
    this.problems = problems;
    this.sentAhead = sentAhead;
  }

  /** For a text that is scanned for mentions. A binary file is not, whatever its name. */
  static boolean fitsAsMarkdown(Problems problems, String file, long size) {
    return fits(problems, file, size, Limits.MARKDOWN_SIZE);
  }

  private static boolean fits(Problems problems, String file, long size, long limit) {
    if (size > limit) {
      problems.inFile(
          ProblemCode.TOO_LARGE,
          fieldOf(file),
          file,
          Limits.exceeded("the file", size, limit, "bytes"));
    }
    return size <= limit;
  }

  static String fieldOf(String file) {
    return file.equals(Drafts.MAIN_FILE) ? "markdown" : "content";
  }

  /** Null, with a problem on record, if the content cannot be used. */
  byte @Nullable [] read(Object content, String file) {
    if (!(content instanceof ContentRef ref)) {
      byte[] inline = content.toString().getBytes(UTF_8);
      return admit(file, inline.length) ? inline : null;
    }
    if (!admit(file, Math.max(0, ref.getSize()))) {
      return null;
    }
    byte[] bytes = sentAhead.apply(ref);
    if (bytes != null && Contents.refOf(bytes).equals(ref)) {
      assembled.put(ref, bytes);
      return bytes;
    }
    String fault =
        bytes == null
            ? "chunks of the content are missing"
            : "the content's chunks do not match its hash and size";
    problems.inFile(
        ProblemCode.INVALID,
        fieldOf(file),
        file,
        fault + "; send them, then the command, under a new command id");
    return null;
  }

  /** What {@link #read} has put together from chunks. */
  byte @Nullable [] assembled(ContentRef ref) {
    return assembled.get(ref);
  }

  private boolean admit(String file, long size) {
    long limit = file.equals(Drafts.MAIN_FILE) ? Limits.MARKDOWN_SIZE : Limits.FILE_SIZE;
    if (total > Limits.COMMAND_CONTENT_SIZE || !fits(problems, file, size, limit)) {
      return false;
    }
    total += size;
    return problems.within(
        "content", "the command", total, Limits.COMMAND_CONTENT_SIZE, "or more bytes of content");
  }
}
