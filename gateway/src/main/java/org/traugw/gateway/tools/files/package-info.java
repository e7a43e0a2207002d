/** The file formats that the commands read and write. */
@NullMarked
package org.traugw.gateway.tools.files;

import org.jspecify.annotations.NullMarked;
