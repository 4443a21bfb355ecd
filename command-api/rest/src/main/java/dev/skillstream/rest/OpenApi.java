package dev.skillstream.rest;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.json.Binder;
import dev.skillstream.json.Json;
import dev.skillstream.json.Shape;
import dev.skillstream.message.BrokenLink;
import dev.skillstream.message.Clearable;
import dev.skillstream.message.Completion;
import dev.skillstream.message.Dependent;
import dev.skillstream.message.Effect;
import dev.skillstream.message.HistoryEntry;
import dev.skillstream.message.IssuedToken;
import dev.skillstream.message.LinkReport;
import dev.skillstream.message.LinkView;
import dev.skillstream.message.Page;
import dev.skillstream.message.ProblemDocument;
import dev.skillstream.message.ProposalMessages;
import dev.skillstream.message.Range;
import dev.skillstream.message.Receipt;
import dev.skillstream.message.Renamed;
import dev.skillstream.message.SearchHit;
import dev.skillstream.message.SearchHits;
import dev.skillstream.message.TimeInput;
import dev.skillstream.message.WriteQuery;
import io.javalin.http.HandlerType;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The OpenAPI document, made from the routes and the records that they really bind and answer with.
 * A schema generator (victools) would need a rule for each of the cases below, since it sees
 * neither what Binder requires nor how Base64, raw JSON and enums are written.
 */
final class OpenApi {
  private static final Pattern PATH_PARAMETER = Pattern.compile("\\{(\\w+)}");

  /** Generated clients name their types after the schemas, so these keep their released names. */
  private static final Map<Class<?>, String> RELEASED_NAMES =
      Map.of(
          IssuedToken.class,
          "AccountsIssued",
          HistoryEntry.File.class,
          "HistoryFile",
          LinkView.class,
          "LinksView",
          BrokenLink.class,
          "LinksBroken",
          LinkReport.class,
          "LinksReport",
          Dependent.class,
          "GraphsDependent",
          SearchHit.class,
          "CatalogueHit",
          SearchHits.class,
          "CatalogueHits",
          Completion.class,
          "CatalogueCompletion",
          Renamed.class,
          "RenamingResult");

  private final ObjectNode schemas = Json.object();

  ObjectNode document(List<Route> routes) {
    ObjectNode document = Json.object().put("openapi", "3.1.0");
    document.putObject("info").put("title", "Skillstream").put("version", "1");
    // Relative, so that it holds behind any proxy.
    document.putArray("servers").addObject().put("url", "/");
    document.putArray("security").addObject().putArray("token");
    ObjectNode paths = document.putObject("paths");
    routes.forEach(
        route ->
            paths
                .withObjectProperty(route.path())
                .set(route.method().name().toLowerCase(Locale.ROOT), operation(route)));
    ObjectNode components = document.putObject("components");
    components
        .putObject("securitySchemes")
        .putObject("token")
        .put("type", "http")
        .put("scheme", "bearer");
    components.set("schemas", schemas);
    return document;
  }

  private ObjectNode operation(Route route) {
    ObjectNode operation =
        Json.object().put("operationId", route.operationId()).put("summary", route.summary());
    ArrayNode parameters = operation.putArray("parameters");
    PATH_PARAMETER
        .matcher(route.path())
        .results()
        .forEach(match -> parameter(parameters, match.group(1), "path", true, typed("string")));
    List<Shape.Part> query = Shape.of(route.query()).parts();
    query.forEach(
        part ->
            parameter(
                parameters,
                part.name(),
                "query",
                !part.nullable(),
                field(part, type(route.query()), true)));
    if (!route.method().equals(HandlerType.GET)) {
      parameter(parameters, "Idempotency-Key", "header", false, typed("string"));
    }
    if (route.isProposable()) {
      parameter(parameters, "propose", "query", false, typed("boolean"));
      parameter(parameters, "title", "query", false, typed("string"));
    }
    if (route.query() == WriteQuery.class) {
      parameter(parameters, "If-Match", "header", false, typed("string"));
    }
    if (route.hasReceipt()) {
      parameter(parameters, "Prefer", "header", false, typed("string"));
    }
    if ("text/event-stream".equals(route.contentType())) {
      parameter(parameters, "Last-Event-ID", "header", false, typed("string"));
    }
    parameters.forEach(
        parameter ->
            ((ObjectNode) parameter)
                .put("description", Parameters.describe(route, parameter.path("name").asText())));
    Class<?> body = route.body();
    if (body != null) {
      content(operation.putObject("requestBody"), "application/json", schema(type(body), true));
    }
    ObjectNode responses = operation.putObject("responses");
    ObjectNode success =
        responses.putObject(Integer.toString(route.status())).put("description", "Success");
    JavaType answer = route.answer();
    if (answer != null) {
      content(success, "application/json", schema(answer, false));
    } else if (route.contentType() != null) {
      content(success, route.contentType(), typed("string"));
    }
    if (answer != null
        && !answer.hasRawClass(Effect.class)
        && !answer.hasRawClass(Page.class)
        && query.stream().anyMatch(part -> part.name().equals("dryRun"))) {
      ObjectNode either = Json.object();
      either.putArray("anyOf").add(schema(answer, false)).add(schema(type(Effect.class), false));
      content(
          responses.putObject("200").put("description", "The skill, or for a dry run its effect"),
          "application/json",
          either);
    }
    if (route.isProposable()) {
      // As below, a second kind of answer would change the types of generated clients.
      operation.set("x-proposed-response", schema(type(ProposalMessages.Opened.class), false));
    }
    if (route.hasReceipt()) { // Not among the answer's schemas, where it would change the types of
      // generated clients.
      operation.set("x-minimal-response", schema(type(Receipt.class), false));
    }
    content(
        responses
            .putObject("default")
            .put("description", "A failure; nothing changed, unless its code is OUTCOME_UNKNOWN"),
        "application/problem+json",
        schema(type(ProblemDocument.class), false));
    return operation;
  }

  private ObjectNode schema(JavaType type, boolean input) {
    Class<?> kind = type.getRawClass();
    if (type.isCollectionLikeType()) {
      return typed("array").set("items", schema(type.getContentType(), input));
    } else if (kind == Clearable.class) {
      return orNull(typed("string"));
    } else if (kind.isRecord()) {
      return reference(type, input);
    } else if (kind.isEnum()) {
      return typed("string").set("enum", Json.MAPPER.valueToTree(Binder.words(kind)));
    } else if (kind == ByteBuffer.class) {
      return typed("string").put("contentEncoding", "base64");
    } else if (kind == Instant.class) {
      return typed("string").put("description", TimeInput.FORMS);
    }
    return typed(
        switch (kind.getSimpleName()) {
          case "String" -> "string";
          case "boolean", "Boolean" -> "boolean";
          case "int", "Integer", "long", "Long" -> "integer";
          case "double" -> "number";
          default -> "object";
        });
  }

  private ObjectNode reference(JavaType type, boolean input) {
    String name = nameOf(type);
    if (!schemas.has(name)) {
      addFields(schemas.putObject(name).put("type", "object"), type, input);
    }
    return Json.object().put("$ref", "#/components/schemas/" + name);
  }

  private void addFields(ObjectNode schema, JavaType owner, boolean input) {
    for (Shape.Part part : Shape.of(owner.getRawClass()).parts()) {
      if (part.unwrapped()) {
        addFields(schema, type(part.type()), input);
        continue;
      }
      ObjectNode field = field(part, owner, input);
      schema
          .withObjectProperty("properties")
          .set(part.name(), part.nullable() && !input ? orNull(field) : field);
      if (!part.nullable()) {
        schema.withArrayProperty("required").add(part.name());
      }
    }
  }

  private ObjectNode field(Shape.Part part, JavaType owner, boolean input) {
    ObjectNode schema =
        part.raw()
            ? typed("object")
            : schema(
                Json.MAPPER.getTypeFactory().resolveMemberType(part.type(), owner.getBindings()),
                input);
    Range range = part.range();
    if (range != null) {
      String what =
          Map.of("integer", "imum", "string", "Length")
              .getOrDefault(schema.path("type").asText(), "Items");
      schema.put("min" + what, range.min()).put("max" + what, range.max());
    }
    return part.uuid() ? schema.put("format", "uuid") : schema;
  }

  private static String nameOf(JavaType type) {
    if (RELEASED_NAMES.containsKey(type.getRawClass())) {
      return RELEASED_NAMES.get(type.getRawClass());
    }
    Class<?> outer = type.getRawClass().getEnclosingClass();
    String context =
        outer == null || outer.getSimpleName().endsWith("Messages") ? "" : outer.getSimpleName();
    return (type.containedTypeCount() > 0 ? nameOf(type.containedType(0)) : context)
        + type.getRawClass().getSimpleName();
  }

  private static JavaType type(Type type) {
    return Json.MAPPER.constructType(type);
  }

  private static ObjectNode typed(String type) {
    return Json.object().put("type", type);
  }

  private static ObjectNode orNull(ObjectNode schema) {
    ObjectNode either = Json.object();
    either.putArray("anyOf").add(schema).add(typed("null"));
    return either;
  }

  private static void parameter(
      ArrayNode parameters, String name, String place, boolean required, ObjectNode schema) {
    parameters
        .addObject()
        .put("name", name)
        .put("in", place)
        .put("required", required)
        .set("schema", schema);
  }

  private static void content(ObjectNode parent, String contentType, ObjectNode schema) {
    parent.putObject("content").putObject(contentType).set("schema", schema);
  }
}
