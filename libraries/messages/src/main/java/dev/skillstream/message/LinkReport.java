package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What needs tidying in a vault. Each list holds up to 10,000 entries; the last three are there if
 * asked for.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record LinkReport(
    List<BrokenLink> broken,
    List<End> unmentioned,
    @Nullable List<Dangling> dangling,
    @Nullable List<NamedReference> named,
    @Nullable List<Dangling> ambiguous) {}
