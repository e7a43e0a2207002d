/** Writes the generated files of the archive and the Debian package. The build runs it, and leaves it out of the jar. */
@NullMarked
package org.traugw.gateway.cli.packaging;

import org.jspecify.annotations.NullMarked;
