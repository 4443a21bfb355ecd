package dev.skillstream.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericContainer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(
              location -> !location.contains("/testing/") && !location.contains("-tests.jar"))
          .importPackages("dev.skillstream");

  @ParameterizedTest
  @CsvSource({
    "schemas,''",
    "mentions,''",
    "screening,schemas",
    "naming,schemas mentions screening",
    "messages,schemas mentions screening",
    "merging,schemas",
    "folders,merging schemas mentions screening naming messages",
    "transfer,merging schemas mentions screening naming messages folders",
    "client,schemas",
    "stream-support,schemas",
    "decider,merging schemas mentions screening naming stream-support",
    "graph-stream,schemas mentions naming stream-support",
    "tables,schemas messages",
    "projection,schemas messages tables",
    "discovery,schemas mentions naming messages tables projection",
    "catalog,merging schemas mentions screening naming messages folders client tables projection"
        + " discovery",
    "http,schemas mentions messages catalog",
    "rest,schemas mentions screening messages client tables projection catalog http",
    "agents,schemas mentions screening naming messages folders tables discovery catalog http",
    "console,merging schemas mentions screening naming messages folders transfer tables"
        + " discovery catalog http",
    "terminal,folders",
    "server,schemas mentions naming messages folders transfer client stream-support decider"
        + " graph-stream tables projection discovery catalog http rest agents console terminal",
    "cli,merging schemas mentions screening naming messages folders transfer stream-support decider"
        + " graph-stream tables projection discovery terminal server"
  })
  void aModuleUsesOnlyWhatItMay(String module, String allowed) {
    List<String> known = List.of((module + " " + allowed).strip().split(" "));
    noClasses()
        .that(DescribedPredicate.describe("in " + module, (JavaClass type) -> isIn(type, module)))
        .should()
        .dependOnClassesThat(
            DescribedPredicate.describe(
                "of other modules",
                type ->
                    type.getPackageName().startsWith("dev.skillstream")
                        && known.stream()
                            .noneMatch(name -> isIn(type.getBaseComponentType(), name))))
        .check(ALL);
  }

  @Test
  void noPackagesDependOnEachOther() {
    com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices()
        .matching("dev.skillstream.(**)")
        .should()
        .beFreeOfCycles()
        .check(ALL);
  }

  @Test
  void theCatalogKnowsNoHttp() {
    noClasses()
        .that(DescribedPredicate.describe("in catalog", (JavaClass type) -> isIn(type, "catalog")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.javalin..", "jakarta.servlet..", "java.net.http..")
        .check(ALL);
  }

  @Test
  void onlyServeUsesTheServerAndOnlySubmitReadsJsonAsATree() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.skillstream.cli..", "dev.skillstream.remote")
        .and()
        .doNotHaveSimpleName("ServeCommand")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.skillstream.server")
        .check(ALL);
    noClasses()
        .that()
        .resideInAPackage("dev.skillstream.cli..")
        .and()
        .doNotHaveSimpleName("CommandLines")
        .should()
        .dependOnClassesThat()
        .areAssignableTo(JsonNode.class)
        .check(ALL);
  }

  @Test
  void mentionsKnowsNeitherKafkaNorFiles() {
    noClasses()
        .that()
        .resideInAPackage("..mentions")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "java.io..", "java.nio.file..")
        .check(ALL);
  }

  @Test
  void decidingAndApplyingKnowNoStreamAndNoClock() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "dev.skillstream.decider", "dev.skillstream.state", "dev.skillstream.derive")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.kafka.streams..", "org.apache.kafka.clients..", "dev.skillstream.topology")
        .orShould()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(UUID.class, "randomUUID")
        .check(ALL);
  }

  @Test
  void clientCommandsUseNoModuleOfTheServer() {
    noClasses()
        .that(in("cli"))
        .and()
        .doNotHaveSimpleName("ServeCommand")
        .and()
        .haveNameNotMatching(".*\\.TableCopy(\\$.*)?")
        .should()
        .dependOnClassesThat(
            in(
                "stream-support",
                "decider",
                "graph-stream",
                "tables",
                "projection",
                "discovery",
                "server"))
        .check(ALL);
  }

  @Test
  void onlyTheWiringUsesTrpc() {
    noClasses()
        .that()
        .resideOutsideOfPackages("dev.skillstream.trpc", "dev.skillstream.server")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.skillstream.trpc")
        .check(ALL);
  }

  /** A call that is added to one of these classes is closed to adapters until it is listed. */
  @Test
  void protocolAdaptersMakeOnlyCallsThatCheckAccess() {
    Map<String, Set<String>> checked =
        Map.of(
            "Reads",
            Set.of("read", "readNamed", "requireNames", "budget", "totalSkills"),
            "Reading",
            Set.of(
                "at",
                "atTime",
                "caller",
                "budget",
                "skill",
                "visible",
                "lastVersion",
                "bySlug",
                "namesakes",
                "nodes",
                "resources",
                "files",
                "bytes",
                "start",
                "descriptions",
                "renderingChangedAt",
                "count",
                "sequenceOf",
                "momentOf"),
            "Commands",
            Set.of(),
            "Callers",
            Set.of("authenticate", "ofToken"));
    noClasses()
        .that(in("http", "rest", "agents", "console"))
        .should()
        .accessTargetWhere(
            DescribedPredicate.describe(
                "checks no access",
                access -> {
                  JavaClass owner = access.getTargetOwner();
                  return owner.getPackageName().matches("dev\\.skillstream\\.(caller|read|write)")
                      && checked.containsKey(owner.getSimpleName())
                      && !checked.get(owner.getSimpleName()).contains(access.getName());
                }))
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching("dev\\.skillstream\\.(tables\\.(Database|Sql)|query\\.Tables)")
        .orShould()
        .accessTargetWhere(
            DescribedPredicate.describe(
                "is a query",
                access -> access.getTargetOwner().getSimpleName().endsWith("Queries")))
        .check(ALL);
  }

  @Test
  void onlyEntryPointsTakeTheWholeCatalog() {
    noClasses()
        .that()
        .resideOutsideOfPackages("dev.skillstream.catalog", "dev.skillstream.server")
        .and()
        .haveNameNotMatching(".*\\.(Rest|Trpc|Console)")
        .should()
        .dependOnClassesThat()
        .haveSimpleName("Catalog")
        .check(ALL);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            ALL.stream()
                .filter(
                    type -> type.isTopLevelClass() && !type.isAssignableTo(GenericContainer.class))
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .hasSizeGreaterThan(400)
        .doesNotHaveDuplicates();
  }

  private static DescribedPredicate<JavaClass> in(String... modules) {
    return DescribedPredicate.describe(
        "in " + String.join(", ", modules),
        type ->
            Stream.of(modules)
                .anyMatch(
                    module ->
                        type.getPackageName().startsWith("dev.skillstream") && isIn(type, module)));
  }

  private static boolean isIn(JavaClass type, String module) {
    return type.getSource()
        .map(source -> source.getUri().toString().matches(".*/" + module + "/target/.*"))
        .orElse(false);
  }
}
