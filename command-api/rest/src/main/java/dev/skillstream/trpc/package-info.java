/** The tRPC procedures of Better Skills. Only the wiring of the server imports this package. */
package dev.skillstream.trpc;
