package dev.skillstream.agents;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.json.Binder;
import dev.skillstream.json.Json;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Membership;
import dev.skillstream.metering.UsageRecorder;
import dev.skillstream.proposal.Proposals;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reads;
import dev.skillstream.skill.SkillWrites;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the server answers, whichever era of the protocol asks. */
final class McpMethods {
  static final String INSTRUCTIONS =
      "This server holds the user's and their team's skills: written instructions for tasks, linked"
          + " to each other. Call search_skills with the task at hand, then read_skill.";

  private final Reads reads;
  private final SkillWrites skillWrites;
  private final Proposals proposals;
  private final UsageRecorder usage;
  private final JsonNode tools;
  private final Map<String, BiFunction<Caller, JsonNode, ObjectNode>> methods;

  McpMethods(Reads reads, SkillWrites skillWrites, Proposals proposals, UsageRecorder usage) {
    this.usage = usage;
    this.proposals = proposals;
    this.reads = reads;
    this.skillWrites = skillWrites;
    try (InputStream file = McpMethods.class.getResourceAsStream("tools.json")) {
      tools = Json.parse(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    SkillsExtension skills = new SkillsExtension(reads);
    methods =
        Map.of(
            "skills/list",
            bound(SkillsExtension.Paged.class, skills::list),
            "skills/get",
            bound(SkillsExtension.Addressed.class, skills::get),
            "resources/list",
            bound(SkillsExtension.Paged.class, skills::resources),
            "resources/read",
            (caller, given) ->
                skills.read(
                    caller,
                    Binder.bind(given, SkillsExtension.Addressed.class, Binder.Mode.LENIENT),
                    counter(caller, given)),
            "resources/directory/read",
            bound(SkillsExtension.Addressed.class, skills::directory),
            "resources/templates/list",
            (caller, given) ->
                Json.object().set("resourceTemplates", Json.MAPPER.createArrayNode()),
            "tools/list",
            (caller, given) -> listTools(caller),
            "tools/call",
            this::callTool);
  }

  Set<String> names() {
    return methods.keySet();
  }

  /** An agent is offered only the vaults that its user has enabled. */
  ObjectNode answer(Caller caller, String method, JsonNode parameters) {
    return requireNonNull(methods.get(method))
        .apply(
            caller.within(Membership::enabled), parameters.isObject() ? parameters : Json.object());
  }

  /**
   * Counts each skill that it is given as read. Only the protocols from 2026 on name the agent in a
   * request.
   */
  private Consumer<Skill> counter(Caller caller, JsonNode parameters) {
    String agent =
        parameters
            .path("_meta")
            .path("io.modelcontextprotocol/clientInfo")
            .path("name")
            .textValue();
    return skill -> usage.read(caller, skill, agent);
  }

  private ObjectNode listTools(Caller caller) {
    ObjectNode result = Json.object();
    result
        .putArray("tools")
        .addAll(
            tools
                .valueStream()
                .filter(
                    tool ->
                        !caller.readOnly()
                            || caller.proposeOnly()
                            || tool.at("/annotations/readOnlyHint").asBoolean())
                .toList());
    return result;
  }

  /** A failure is the tool's answer, so that the model can mend it. */
  private ObjectNode callTool(Caller caller, JsonNode call) {
    ReadTools reading = new ReadTools(reads, counter(caller, call));
    ObjectNode arguments =
        call.path("arguments") instanceof ObjectNode given ? withoutBlanks(given) : Json.object();
    Supplier<String> tool =
        switch (call.path("name").asText()) {
          case "search_skills" ->
              () -> reading.search(caller, strict(arguments, ReadTools.Search.class));
          case "list_skills" ->
              () -> reading.list(caller, strict(arguments, ReadTools.Listing.class));
          case "read_skill" ->
              () -> reading.skill(caller, strict(arguments, ReadTools.OfSkill.class));
          case "read_file" -> () -> reading.file(caller, strict(arguments, ReadTools.OfFile.class));
          case "related_skills" ->
              () -> reading.related(caller, strict(arguments, ReadTools.OfSkill.class));
          case "save_skill" ->
              () ->
                  new SaveTool(reads, skillWrites, caller, strict(arguments, SaveTool.Save.class))
                      .run();
          case "proposal_status" ->
              () ->
                  new ProposalTool(proposals)
                      .status(caller, strict(arguments, ProposalTool.Asked.class));
          default -> throw Failure.invalid("name", "There is no such tool");
        };
    ObjectNode result = Json.object();
    ObjectNode content = result.putArray("content").addObject().put("type", "text");
    try {
      content.put("text", tool.get());
    } catch (Failure failure) {
      result.put("isError", true);
      content.put(
          "text",
          failure.details().isEmpty()
              ? failure.getMessage()
              : failure.details().stream()
                  .limit(50)
                  .map(one -> one.sentence() + (one.fix() == null ? "" : "\n  fix: " + one.fix()))
                  .collect(Collectors.joining("\n")));
    }
    return result;
  }

  /**
   * Models fill an argument that they mean to leave out with null or "". A file's content is the
   * one place where "" is a value, unless the file is being deleted.
   */
  private static ObjectNode withoutBlanks(ObjectNode arguments) {
    TextNode empty = TextNode.valueOf("");
    arguments.removeIf(value -> value.isNull() || value.equals(empty));
    for (JsonNode given : arguments.path("files")) {
      if (given instanceof ObjectNode file) {
        file.remove(
            Stream.of("delete", "content")
                .filter(
                    name ->
                        file.path(name).equals(empty)
                            && (name.equals("delete") || file.path("delete").asBoolean()))
                .toList());
      }
    }
    return arguments;
  }

  private static <T> T strict(JsonNode arguments, Class<T> type) {
    return Binder.bind(arguments, type, Binder.Mode.STRICT);
  }

  private static <T> BiFunction<Caller, JsonNode, ObjectNode> bound(
      Class<T> type, BiFunction<Caller, T, ObjectNode> method) {
    return (caller, given) -> method.apply(caller, Binder.bind(given, type, Binder.Mode.LENIENT));
  }
}
