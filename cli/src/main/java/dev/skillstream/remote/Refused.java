package dev.skillstream.remote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.terminal.Finding;
import dev.skillstream.terminal.Stop;
import java.util.List;

/** The server answered with a failure, or not at all. */
public final class Refused extends Stop {
  private static final long serialVersionUID = 1;

  /** The status when there was no answer at all. */
  public static final int UNREACHABLE = 0;

  private final int status;

  Refused(int status, JsonNode problem) {
    super(
        problem
            .path("detail")
            .asText(problem.path("error").asText("the server answered " + status)),
        findingsOf(problem),
        1);
    this.status = status;
  }

  public int status() {
    return status;
  }

  private static List<Finding> findingsOf(JsonNode problem) {
    return problem
        .path("problems")
        .valueStream()
        .map(
            detail ->
                new Finding(
                    Finding.Severity.ERROR,
                    detail.path("message").asText(),
                    detail.path("file").textValue(),
                    detail.has("line") ? detail.get("line").asInt() : null,
                    detail.path("mention").textValue(),
                    detail.path("fix").textValue()))
        .toList();
  }
}
