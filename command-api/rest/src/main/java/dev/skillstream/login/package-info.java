/** The device login (RFC 8628) that command-line clients use. */
package dev.skillstream.login;
