/** The real gateway between the simulators, on loopback. */
@NullMarked
package org.traugw.gateway.tools.demo;

import org.jspecify.annotations.NullMarked;
