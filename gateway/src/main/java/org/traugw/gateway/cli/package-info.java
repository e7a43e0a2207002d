/** The command line. */
@NullMarked
package org.traugw.gateway.cli;

import org.jspecify.annotations.NullMarked;
