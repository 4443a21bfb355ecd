/**
 * What every part of the catalog shares: who is calling, a snapshot to read, and the one way to
 * submit a command.
 */
package dev.skillstream.api;
