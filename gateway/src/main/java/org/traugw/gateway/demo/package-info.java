/** The real gateway between the simulators, on loopback. */
@NullMarked
package org.traugw.gateway.demo;

import org.jspecify.annotations.NullMarked;
