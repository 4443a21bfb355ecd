/** The commands for sign-in, users, tokens, vaults and invitations. */
package dev.skillstream.cli.access;
