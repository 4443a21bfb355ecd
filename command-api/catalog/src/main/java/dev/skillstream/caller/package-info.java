/** Who is calling: tokens, and the vaults that their holder may read. */
package dev.skillstream.caller;
