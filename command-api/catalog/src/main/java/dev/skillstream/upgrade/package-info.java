/**
 * Repairs what earlier releases left wrong in a log. Each repair is an ordinary command, so it is
 * decided like any other: the rule for {@code LinksMended} is the decider's {@code MendingRules}.
 */
package dev.skillstream.upgrade;
