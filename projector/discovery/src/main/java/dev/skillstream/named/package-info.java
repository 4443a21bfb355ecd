/** The index of places where a text refers to a skill by its name. */
package dev.skillstream.named;
