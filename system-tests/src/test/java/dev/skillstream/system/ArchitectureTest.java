package dev.skillstream.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.skillstream.tables.Sql;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.skillstream");

  @ParameterizedTest
  @CsvSource({
    "schemas,''",
    "mentions,''",
    "folders,schemas mentions",
    "client,schemas",
    "link-graph-stream,schemas mentions",
    "projector,schemas",
    "discovery,schemas mentions folders projector",
    "catalog,schemas mentions folders client projector discovery",
    "command-api,schemas mentions client projector discovery catalog",
    "agents,schemas mentions folders projector discovery catalog command-api",
    "console,schemas mentions folders projector discovery catalog command-api",
    "server,schemas mentions folders client link-graph-stream projector catalog command-api"
        + " discovery agents console",
    "cli,schemas mentions folders projector discovery catalog command-api server"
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
        .matching("dev.skillstream.(*)")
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
        .resideInAnyPackage("dev.skillstream.cli", "dev.skillstream.remote")
        .and()
        .doNotHaveSimpleName("ServeCommand")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.skillstream.server")
        .check(ALL);
    noClasses()
        .that()
        .resideInAPackage("dev.skillstream.cli")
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
        .resideInAnyPackage("dev.skillstream.decider", "dev.skillstream.state")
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
  void protocolAdaptersHoldNoSql() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "dev.skillstream.rest",
            "dev.skillstream.trpc",
            "dev.skillstream.agents",
            "dev.skillstream.console")
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "runs a statement", call -> call.getTargetOwner().isEquivalentTo(Sql.class)))
        .check(ALL);
  }

  private static boolean isIn(JavaClass type, String module) {
    return type.getSource()
        .map(source -> source.getUri().toString().matches(".*/" + module + "/(target|[\\d.]+)/.*"))
        .orElse(false);
  }
}
