package dev.skillstream.system;

import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.wire.Cluster;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;

/**
 * The two servers that most tests share, each started once. Tests keep apart by having their own
 * users. One that changes a whole store or its broker starts a {@link Deployment} of its own.
 */
enum Backend {
  SQLITE,
  POSTGRESQL;

  private Deployment shared;

  synchronized Deployment shared() {
    try {
      if (shared == null) {
        shared = Deployment.start(this, Workspace.WORK.resolve(name()));
      }
      return shared;
    } catch (IOException | SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  Served served() {
    return shared().served();
  }

  Cluster cluster() {
    return shared().cluster();
  }

  Connection connect() throws SQLException {
    return shared().connect();
  }

  Http admin() {
    return shared().admin().http();
  }

  CliUser newUser() {
    return shared().newUser();
  }
}
