/**
 * JDBC plumbing: connections, transactions, migrations, and the differences between SQLite and
 * PostgreSQL.
 */
package dev.skillstream.tables;
