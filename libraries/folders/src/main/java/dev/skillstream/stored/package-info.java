/** The store as folders see it: the calls that it offers, and its skills as files. */
package dev.skillstream.stored;
