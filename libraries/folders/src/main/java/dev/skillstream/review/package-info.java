/** Checks a collection of skills without a server, and finds what a change to it has broken. */
package dev.skillstream.review;
