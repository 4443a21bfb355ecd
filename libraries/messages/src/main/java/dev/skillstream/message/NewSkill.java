package dev.skillstream.message;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A skill to create.
 *
 * @param header the frontmatter block as written, to be given back exactly
 * @param vaultId an id or a slug; the personal vault if omitted
 */
public record NewSkill(
    String slug,
    String name,
    String description,
    String skillMarkdown,
    @Nullable ObjectNode frontmatter,
    @Nullable String header,
    @Nullable ObjectNode metadata,
    @Nullable Clearable sourceUrl,
    @Nullable Clearable sourceIdentifier,
    @Nullable List<ResourceInput> resources,
    @Nullable String vaultId) {}
