/** The file formats that the commands read and write. */
@NullMarked
package org.traugw.gateway.file;

import org.jspecify.annotations.NullMarked;
