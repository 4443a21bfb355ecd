package dev.skillstream.rest;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;

class OpenApiTest {
  private final JsonNode document =
      new OpenApi().document(new SkillRoutes(null, null, null, null, null, null).routes());

  @Test
  void aNullableFieldMayBeLeftOutOfAnInputAndBeNullInAnAnswer() {
    JsonNode schemas = document.at("/components/schemas");
    assertThat(schemas.at("/NewSkill/properties/header").toString())
        .isEqualTo("{\"type\":\"string\"}");
    assertThat(schemas.at("/NewSkill/required").toString())
        .contains("slug")
        .doesNotContain("header");
    assertThat(schemas.at("/SkillView/properties/header/anyOf/1/type").asText()).isEqualTo("null");
  }

  @Test
  void unwrappedAndRawFieldsAreDescribedAsTheyAreWritten() {
    JsonNode fields = document.at("/components/schemas/SkillView/properties");
    assertThat(fields.has("item")).isFalse();
    assertThat(fields.at("/frontmatter/type").asText()).isEqualTo("object");
  }

  @Test
  void everyOperationHasAnIdOfItsOwn() {
    JsonNode served = RestServer.SQLITE.admin().send("GET", "/openapi.json", null).ok();
    assertThat(served.path("paths").findValuesAsText("operationId"))
        .hasSameSizeAs(served.path("paths").findValues("responses"))
        .doesNotHaveDuplicates()
        .contains("getSkillsBySkillHistory", "postAdminRebuild", "getGraphChanges");
  }
}
