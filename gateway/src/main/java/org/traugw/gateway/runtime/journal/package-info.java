/** The calls that controllers have set up, kept in a file for the next start. */
@NullMarked
package org.traugw.gateway.runtime.journal;

import org.jspecify.annotations.NullMarked;
