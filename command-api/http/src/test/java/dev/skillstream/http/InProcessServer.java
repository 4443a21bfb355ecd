package dev.skillstream.http;

import dev.skillstream.catalog.InProcessStore;
import dev.skillstream.tables.Dialect;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.util.List;

/**
 * The servers that a module's tests share. The module implements this as an enum with the constants
 * SQLITE and POSTGRESQL. Each starts when it is first used, and tests keep apart by having users of
 * their own.
 */
public interface InProcessServer {
  /** The name of the database's {@link Dialect}. */
  String name();

  List<HttpServer.Part> routes(InProcessStore store);

  default InProcessStore store() {
    return ServedStore.sharedAs(this).store();
  }

  default String url() {
    return ServedStore.sharedAs(this).url();
  }

  default Http admin() {
    return ServedStore.sharedAs(this).admin();
  }

  default Person newUser() {
    return Person.addedBy(admin());
  }
}
