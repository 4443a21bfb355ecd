/** Which names a skill's texts use, which skill each means, and how a rename respells them. */
package dev.skillstream.naming;
