/** What the commands share: the session with a server, common options, and wording. */
package dev.skillstream.cli.shared;
