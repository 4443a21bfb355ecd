/** Makes the catalog's services, each from the few things that it uses. */
package dev.skillstream.catalog;
