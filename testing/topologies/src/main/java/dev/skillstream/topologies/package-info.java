/** Both topologies without a broker, with commands to feed them and a consumer of their graph. */
package dev.skillstream.topologies;
