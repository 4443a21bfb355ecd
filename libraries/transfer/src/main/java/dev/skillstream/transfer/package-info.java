/**
 * Import, export and sync. They reach a store through {@code SkillStore}, over HTTP or in the same
 * process.
 */
package dev.skillstream.transfer;
