/** Sends uses of skills to the usage topic, and answers from their totals. */
package dev.skillstream.metering;
