package dev.skillstream.tables;

import java.sql.SQLException;

/** The database refused a statement or could not be reached. Its transaction changed nothing. */
public final class DatabaseException extends RuntimeException {
  private static final long serialVersionUID = 1;

  DatabaseException(SQLException cause) {
    super(cause.getMessage(), cause);
  }
}
