package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Programs are compiled against schemas, mentions and client. The files in src/test/java-api list
 * what each release offered them, as {@link #main} prints it.
 */
class JavaApiTest {
  /** Run with a release's jars on the class path. */
  public static void main(String[] arguments) {
    signatures().forEach(System.out::println);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.1.0", "0.2.0", "0.3.0", "0.4.0"})
  void everyReleasedSignatureIsStillThere(String release) throws IOException {
    List<String> released = Files.readAllLines(Path.of("src/test/java-api", release + ".txt"));
    Set<String> present = signatures();
    assertThat(released).hasSizeGreaterThan(1_000);
    assertThat(released.stream().filter(signature -> !present.contains(signature))).isEmpty();
  }

  private static Set<String> signatures() {
    Set<String> lines = new TreeSet<>();
    for (JavaClass found :
        new ClassFileImporter()
            .importPackages(
                Stream.of(
                        "client",
                        "command",
                        "event",
                        "fact",
                        "graph",
                        "mentions",
                        "outcome",
                        "usage",
                        "value",
                        "wire")
                    .map(name -> "dev.skillstream." + name)
                    .toList())) {
      Class<?> type = found.reflect();
      if (java.lang.reflect.Modifier.isPublic(type.getModifiers())) {
        lines.add(type.toGenericString());
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .forEach(parent -> lines.add(type.getName() + " is a " + parent.getTypeName()));
        Stream.of(type.getConstructors())
            .forEach(constructor -> lines.add(constructor.toGenericString()));
        Stream.of(type.getMethods())
            .filter(method -> method.getDeclaringClass() == type && !method.isSynthetic())
            .forEach(method -> lines.add(method.toGenericString()));
        Stream.of(type.getFields())
            .filter(field -> field.getDeclaringClass() == type)
            .forEach(field -> lines.add(field.toGenericString()));
        // A program's own implementation breaks if an interface gains a method without a body.
        if (type.isInterface()) {
          lines.add(
              type.getName()
                  + " asks for "
                  + Stream.of(type.getMethods())
                      .filter(
                          method -> java.lang.reflect.Modifier.isAbstract(method.getModifiers()))
                      .count());
        }
      }
    }
    return lines.stream()
        .map(line -> line.replaceAll("public |dev\\.skillstream\\.|java\\.(lang|util)\\.", ""))
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
