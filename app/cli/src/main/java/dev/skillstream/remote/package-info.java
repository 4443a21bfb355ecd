/** The REST client, with its credentials and retries. */
package dev.skillstream.remote;
