/** Finds secrets and hidden text by their exact form. It guesses at no intent, and does no I/O. */
package dev.skillstream.screening;
