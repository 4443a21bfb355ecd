package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A failure as RFC 9457 has it, with every problem listed. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ProblemDocument(
    String title,
    int status,
    String code,
    String detail,
    List<Failure.Detail> problems,
    @Nullable String commandId) {}
