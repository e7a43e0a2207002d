/** Whole calls between simulated mobiles, through the packaged gateway and Osmocom's own programs. */
@NullMarked
package org.traugw.gateway.tools.lab;

import org.jspecify.annotations.NullMarked;
