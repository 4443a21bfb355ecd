/** The OpenID Connect provider, which the console signs in with and MCP accepts tokens of. */
package dev.skillstream.signin;
