/** What a protocol starts from: the catalog's services, and the words for a failure. */
package dev.skillstream.catalog;
